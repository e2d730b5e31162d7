"""What can go wrong. A call that fails has changed nothing."""


class Error(Exception):
    """Any of the errors below."""


class SourceError(Error):
    """A document or a script has faults. The message points at each."""


class UnknownError(Error, LookupError):
    """The document has no value, page, control or option of that name."""


class RefusedError(Error, ValueError):
    """A value cannot hold what it was given, or the call does not suit the state of the screen."""


class AssetError(Error):
    """A picture cannot be read or written."""


class LinkError(Error, OSError):
    """A port cannot be used, or the panel does not answer."""


class CheckError(Error, AssertionError):
    """A snapshot or a test script does not hold."""


class DocumentWarning(UserWarning):
    """A document loads, but may not show what was meant."""
