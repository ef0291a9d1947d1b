"""The Visual C++ runtime, which numba and OR-Tools need on Windows and do not bring along.

A computer may have none, or one so old that they crash in it. Qt's helper package has a copy.
"""

import ctypes
import importlib.util
import os
import struct
import sys
from contextlib import suppress
from pathlib import Path

from core.language import marked
from core.model.bilingual import sentence, sentences

LIBRARIES = ("vcruntime140.dll", "vcruntime140_1.dll", "msvcp140.dll")  # Each needs those before it.
LEAST_VERSION = (14, 40)  # Here the layout of a mutex changed.
REMEDY = marked("Install the latest Microsoft Visual C++ Redistributable (x64), and start Linewright again.")

_VERSION_MARK = struct.pack("<II", 0xFEEF04BD, 0x10000)  # Begins the VS_FIXEDFILEINFO of a Windows library.

Version = tuple[int, int]


def newest_runtime() -> tuple[Version, Path] | None:
    """The version and the folder of the newest runtime that is found."""
    found = [(version, folder) for folder in _folders() if (version := _version_in(folder))]
    return max(found, key=lambda each: each[0], default=None)


def load_newest_runtime() -> None:
    """Load the newest runtime. Call this first: Windows gives every library the copy that is loaded first."""
    if sys.platform == "win32" and (newest := newest_runtime()):
        for name in LIBRARIES[1:]:  # Python has loaded the first.
            with suppress(OSError):
                ctypes.WinDLL(str(newest[1] / name))


def runtime_advice(error: BaseException) -> str:
    """Advice for the planner if the error says that Windows misses a library; otherwise empty."""
    signs = ("DLL load failed", "Could not find module", "[WinError 126]", "[WinError 1114]")
    if isinstance(error, ImportError | OSError) and any(sign in str(error) for sign in signs):
        cause = marked(
            "A library could not be loaded, most likely because the Visual C++ runtime is missing."
        )
        return sentences(sentence(cause), sentence(REMEDY))
    return ""


def _folders() -> list[Path]:
    package = importlib.util.find_spec("shiboken6")  # Not imported.
    with_qt = (package.submodule_search_locations if package else None) or ()
    return [
        Path(sys.prefix),
        Path(os.environ.get("SYSTEMROOT", "C:/Windows"), "System32"),
        *map(Path, with_qt),
    ]


def _version_in(folder: Path) -> Version | None:
    with suppress(OSError, ValueError, struct.error):
        if all((folder / name).is_file() for name in LIBRARIES):
            content = (folder / LIBRARIES[-1]).read_bytes()
            minor, major = struct.unpack_from(
                "<HH", content, content.rindex(_VERSION_MARK) + len(_VERSION_MARK)
            )
            return major, minor
    return None
