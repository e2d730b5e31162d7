"""The `dwin-ui` program."""

import signal
import sys

from dwin_ui._native import run_program


def main() -> int:
    # Python's own handler would not run until the program had ended.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    return run_program([sys.executable, "-m", "dwin_ui"], sys.argv[1:])


if __name__ == "__main__":
    sys.exit(main())
