//! The `dwin-ui` program. It is a library only so that the Python wheel can hold it, and this may change in any release.

mod animation;
mod capture;
mod check;
mod doctor;
#[cfg(unix)]
mod emulate;
mod export_c;
mod font;
mod gpio;
mod klipper;
mod library;
mod link;
mod new;
mod options;
mod pack;
mod preview;
mod project;
mod render;
mod replay;
mod request;
mod run;
mod state_file;
mod test;
mod trace;
mod unpack;
mod upgrade;
mod upload;
mod variables;
mod watch;

use std::ffi::OsString;
use std::io::{self, Write};

use clap::{CommandFactory, Parser};

/// The stack of a main thread on Linux. That of Windows is too small for the deepest document.
const STACK_BYTES: usize = 8 << 20;

/// How the program was started.
pub struct Invocation {
    /// The words that start it again.
    pub program: Vec<OsString>,
    /// The words after those.
    pub arguments: Vec<OsString>,
    /// Whether it came with the Python module.
    pub has_python_module: bool,
}

/// Screens for DWIN serial panels, declared in RON.
#[derive(Parser)]
#[command(name = "dwin-ui", version)]
enum Command {
    /// Write a starter project: a screen, a program and a test
    New(new::New),
    /// Show a document in the browser, live as it is edited
    Preview(preview::Preview),
    /// Report every error in documents
    Check(check::Check),
    /// Rewrite version 1 documents in place as version 2, which is strict RON
    Upgrade(upgrade::Upgrade),
    /// Run a document on the simulator, and say what it sent
    Render(render::Render),
    /// Run scripts as tests: compare their snapshots, and check their `expect` steps
    Test(test::Test),
    /// Drive a panel: steps come in on standard input, and events leave as JSON lines
    Run(run::Run),
    /// Be the screen of a printer that runs Klipper
    Klipper(klipper::Klipper),
    /// Write a document as a library for C and C++ firmware
    ExportC(export_c::ExportC),
    /// Read and write the variables of a DGUS panel that holds any project, and hear its touches
    Variables(variables::Variables),
    /// Paint captured traffic: a trace, a pasted log or raw bytes
    Replay(replay::Replay),
    /// Write a document's pictures and icons as a DWIN_SET folder for the card
    Pack(pack::Pack),
    /// Install a document's pictures and icons over the serial line, or put a stock set back
    Upload(upload::Upload),
    /// Turn a DWIN_SET folder into PNG files
    Unpack(unpack::Unpack),
    /// Make a panel font from a TTF or BDF file
    Font(font::Font),
    /// List ports, or find out what is on one
    Doctor(doctor::Doctor),
    /// Act as a panel on a pseudo-terminal
    #[cfg(unix)]
    Emulate(emulate::Emulate),
    /// Act as a panel on a pseudo-terminal, which this system does not have
    #[cfg(not(unix))]
    Emulate {
        #[arg(hide = true, allow_hyphen_values = true)]
        flags: Vec<OsString>,
    },
    /// Print completions for a shell
    Completions { shell: clap_complete::Shell },
}

/// Writes a message to standard error. Unlike `eprintln!` it outlives a closed pipe.
fn tell(message: impl std::fmt::Display) {
    _ = writeln!(io::stderr(), "{message}");
}

fn warn(message: impl std::fmt::Display) {
    tell(format_args!("warning: {message}"));
}

fn describe(error: &anyhow::Error) -> String {
    let message = format!("{error:#}");
    if message.starts_with("error") || message.starts_with("warning") { message } else { format!("error: {message}") }
}

fn execute(invocation: &Invocation) -> anyhow::Result<()> {
    match Command::parse_from([&"dwin-ui".into()].into_iter().chain(&invocation.arguments)) {
        Command::New(new) => new.execute(invocation),
        Command::Preview(preview) => preview.execute(),
        Command::Check(check) => check.execute(),
        Command::Upgrade(upgrade) => upgrade.execute(),
        Command::Render(render) => render.execute(),
        Command::Test(test) => test.execute(),
        Command::Run(run) => run.execute(),
        Command::Klipper(klipper) => klipper.execute(invocation),
        Command::ExportC(export) => export.execute(),
        Command::Variables(variables) => variables.execute(),
        Command::Replay(replay) => replay.execute(),
        Command::Pack(pack) => pack.execute(),
        Command::Upload(upload) => upload.execute(),
        Command::Unpack(unpack) => unpack.execute(),
        Command::Font(font) => font.execute(),
        Command::Doctor(doctor) => doctor.execute(),
        #[cfg(unix)]
        Command::Emulate(emulate) => emulate.execute(),
        #[cfg(not(unix))]
        Command::Emulate { .. } => {
            anyhow::bail!("`emulate` needs a pseudo-terminal, which Windows lacks; use `preview` or `render`, or WSL")
        }
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Command::command(), "dwin-ui", &mut script);
            Ok(io::stdout().write_all(&script)?)
        }
    }
}

/// Runs the program, and returns its exit status.
pub fn run(invocation: &Invocation) -> u8 {
    dwin_ui::assets::inputs::protect();
    let outcome = if cfg!(windows) { execute_on_large_stack(invocation) } else { execute(invocation) };
    match outcome.and_then(|()| Ok(io::stdout().flush()?)) {
        Ok(()) => 0,
        // Whoever reads the results has had enough of them.
        Err(error)
            if error.downcast_ref::<io::Error>().is_some_and(|error| error.kind() == io::ErrorKind::BrokenPipe) =>
        {
            0
        }
        Err(error) => {
            tell(describe(&error));
            1
        }
    }
}

fn execute_on_large_stack(invocation: &Invocation) -> anyhow::Result<()> {
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, || execute(invocation))?;
        thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}
