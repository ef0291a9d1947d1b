"""The folder for compiled code. It is apart from `kernel`, so that finding it does not load numba."""

import os
import tempfile
import uuid
from contextlib import suppress
from functools import cache
from pathlib import Path

import platformdirs


def chosen_cache_folder() -> Path:
    return Path(
        os.environ.get("LINEWRIGHT_CACHE") or platformdirs.user_cache_dir("Linewright", appauthor=False)
    )


@cache
def cache_folder() -> Path:
    """The chosen folder if it can be written, else a new temporary one, which children inherit."""
    try:
        try_writing_in(chosen_cache_folder())
    except OSError:
        os.environ["LINEWRIGHT_CACHE"] = tempfile.mkdtemp(prefix="linewright-")
    return chosen_cache_folder()


def try_writing_in(folder: Path) -> None:
    """Raise `OSError` if the folder cannot be written.

    `tempfile` would not do: on Windows it takes a refusal for a name in use, and tries two billion more.
    """
    folder.mkdir(parents=True, exist_ok=True)
    probe = folder / f"{uuid.uuid4().hex[:8]}.tmp"
    probe.write_bytes(b"probe")
    with suppress(OSError):  # A virus scanner may be looking at it.
        probe.unlink()
