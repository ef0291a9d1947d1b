"""Writing a file so that a crash or a full disk leaves the old one whole."""

import errno
import glob
import os
import shutil
import time
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from core.model import InputError, Issue

_ABANDONED_SECONDS = 3_600


@contextmanager
def replacing(path: Path) -> Iterator[BinaryIO]:
    """A stream whose content takes the place of `path` only once all of it is on disk."""
    with _draft_of(path) as (draft, target):
        with draft.open("xb") as stream:
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
        with suppress(OSError):
            shutil.copymode(target, draft)
        draft.replace(target)
        _remove_abandoned_drafts(target)


def check_writable(path: Path) -> None:
    """Raises now what `replacing` would raise after the work, as far as that can be foreseen."""
    with _draft_of(path) as (draft, _):
        draft.touch()


@contextmanager
def write_errors_explained(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(Issue(str(path), *_explain(error))) from error


@contextmanager
def _draft_of(path: Path) -> Iterator[tuple[Path, Path]]:
    target = Path(os.path.realpath(path))
    draft = target.parent / f".{target.name[:40]}.{uuid.uuid4().hex[:8]}.tmp"
    try:
        with write_errors_explained(path):
            _require_free(target)
            yield draft, target
    finally:
        with suppress(OSError):
            draft.unlink()


def _remove_abandoned_drafts(target: Path) -> None:
    """A process that is killed leaves its draft. A recent one may belong to a save that is still running."""
    with suppress(OSError):
        for draft in target.parent.glob(f".{glob.escape(target.name[:40])}.{'[0-9a-f]' * 8}.tmp"):
            if time.time() - draft.stat().st_mtime > _ABANDONED_SECONDS:
                draft.unlink()


def _require_free(target: Path) -> None:
    if not target.exists():
        return
    if not target.is_file():
        raise OSError(errno.EISDIR, "it is a folder or a device")
    target.open("r+b").close()  # Windows refuses this while Excel has the file.
    # Elsewhere, and on shared drives, only a marker beside the file says that it is open.
    for marker in (f"~${target.name}", f".~lock.{target.name}#"):
        if len(marker.encode(errors="replace")) < 256 and target.with_name(marker).exists():
            remedy = f"Close it there, or choose another name. If it is closed, delete the hidden '{marker}'."
            raise InputError(Issue(str(target), "It is open in Excel or LibreOffice.", remedy))


def _explain(error: OSError) -> tuple[str, str]:
    if error.errno in (errno.ENOSPC, errno.EFBIG, getattr(errno, "EDQUOT", None)):
        return "The disk is full, so nothing was written.", "Free some space, or save elsewhere."
    if isinstance(error, PermissionError):
        return "It is open in another program, or read-only.", "Close it in Excel, or choose another name."
    if isinstance(error, FileNotFoundError):
        return "Its folder does not exist.", "Create the folder, or choose another."
    return f"It could not be written ({error.strerror or error}).", "Choose another name or folder."
