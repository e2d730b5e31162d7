"""Screens for DWIN serial panels: declare one in RON, set values, and only what changed is sent."""

from dwin_ui._native import VERSION as _VERSION
from dwin_ui._native import Cost, Event, Input, ListRow, Picture, Simulation, Ui
from dwin_ui.connection import Connection
from dwin_ui.errors import (
    AssetError,
    CheckError,
    DocumentWarning,
    Error,
    LinkError,
    RefusedError,
    SourceError,
    UnknownError,
)

__version__: str = _VERSION
__all__ = [
    "AssetError",
    "CheckError",
    "Connection",
    "Cost",
    "DocumentWarning",
    "Error",
    "Event",
    "Input",
    "LinkError",
    "ListRow",
    "Picture",
    "RefusedError",
    "Simulation",
    "SourceError",
    "Ui",
    "UnknownError",
]
