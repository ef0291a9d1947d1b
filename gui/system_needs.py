"""What to tell a user whose computer cannot show the window. Imports no Qt, since that may be what fails."""

import ctypes
import importlib.util
import os
import re
import sys
from pathlib import Path

CANNOT_OPEN = 2

_LIBRARIES = (
    "Install the libraries that the window needs:\n"
    "  Debian, Ubuntu: sudo apt install libegl1 libgl1 libglib2.0-0 libdbus-1-3 libfontconfig1 "
    "libxkbcommon-x11-0 libxcb-cursor0 libxcb-icccm4 libxcb-keysyms1 libxcb-shape0\n"
    "  Fedora: sudo dnf install libglvnd-egl libglvnd-glx glib2 dbus-libs fontconfig "
    "libxkbcommon-x11 xcb-util-cursor xcb-util-wm xcb-util-keysyms"
)
_DISPLAY = (
    "Start Linewright from a desktop session, or connect with 'ssh -X'. For a virtual screen, "
    "install xvfb (sudo apt install xvfb) and start it with 'xvfb-run linewright'."
)
_COMMANDS = "The commands need no window: try 'linewright solve FILE' or 'linewright --help'."


def lacks_display() -> bool:
    is_unix_desktop = sys.platform not in ("win32", "darwin")
    return is_unix_desktop and not any(map(os.environ.get, ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")))


def display_advice() -> str:
    return _advice("there is no display", _DISPLAY)


def library_advice(error: ImportError | OSError) -> str:
    missing = re.search(r"([\w.+-]+\.so[\d.]*): cannot open", str(error))
    if missing:
        return _advice(f"the system library {missing[1]} is missing", _LIBRARIES)
    return _advice(f"Qt could not be loaded ({error})", "Install Linewright again.")


def platform_advice() -> str:
    """For when Qt has failed to reach the screen, which it reports in one way whatever the cause."""
    platform = os.environ.get("QT_QPA_PLATFORM", "")
    if platform and not platform.startswith(("xcb", "wayland")):
        return _advice(f"Qt cannot use QT_QPA_PLATFORM={platform}", "Unset that variable.")
    for plugin in _x11_plugins():
        try:
            ctypes.CDLL(str(plugin))
        except OSError as error:
            return library_advice(error)
    display = os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY")
    return _advice(f"the display '{display}' does not answer", _DISPLAY) if display else display_advice()


def _x11_plugins() -> list[Path]:
    package = importlib.util.find_spec("PySide6")
    folders = package.submodule_search_locations if package else None
    return [path for folder in folders or () for path in Path(folder).glob("Qt/plugins/platforms/libqxcb.so")]


def _advice(cause: str, remedy: str) -> str:
    return f"Linewright cannot open its window: {cause}.\n{remedy}\n{_COMMANDS}"
