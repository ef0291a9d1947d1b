"""Writing a file so that a crash or a full disk leaves the old one whole."""

import errno
import glob
import os
import shutil
import time
import uuid
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from core.language import marked, tr
from core.model import InputError, Issue
from core.model.system_errors import system_reason

_ABANDONED_SECONDS = 3_600
_PAUSES = (0.01, 0.02, 0.05, 0.1, 0.2, 0.4, 0.7, 1, 1)  # Seconds.


@contextmanager
def replacing(path: Path) -> Iterator[BinaryIO]:
    """A stream whose content takes the place of `path` only once all of it is on disk."""
    with _draft_of(path) as (draft, target):
        with draft.open("xb") as stream:
            yield stream
            stream.flush()
            _sync(stream)
        with suppress(OSError):
            shutil.copymode(target, draft)
        _patiently(lambda: draft.replace(target))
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
        raise OSError(errno.EISDIR, marked("it is a folder or a device"))
    # On shared drives, and outside Windows, only a marker beside the file says that it is open.
    for marker in (f"~${target.name}", f".~lock.{target.name}#"):
        if len(marker.encode(errors="replace")) < 256 and target.with_name(marker).exists():
            remedy = tr(
                "Close it there, or choose another name. If it is closed, delete the hidden file '{file}'.",
                file=marker,
            )
            raise InputError(Issue(str(target), tr("It is open in Excel or LibreOffice."), remedy))
    if not os.access(target, os.W_OK):
        raise PermissionError(errno.EACCES, "it is read-only")
    _patiently(lambda: target.open("r+b").close())  # Windows refuses this while Excel has the file.


def _patiently(act: Callable[[], object]) -> None:
    """On Windows, virus scanners, the search index and OneDrive each hold a file for a moment."""
    for pause in _PAUSES:
        with suppress(PermissionError):
            act()
            return
        time.sleep(pause)
    act()


def _sync(stream: BinaryIO) -> None:
    try:
        os.fsync(stream.fileno())
    except OSError as error:
        if error.errno not in (errno.EINVAL, errno.ENOTSUP):  # Some shared drives cannot do it.
            raise


def _explain(error: OSError) -> tuple[str, str]:
    if error.errno in (errno.ENOSPC, errno.EFBIG, getattr(errno, "EDQUOT", None)):
        return tr("The disk is full, so nothing was written."), tr("Free some space, or save elsewhere.")
    if isinstance(error, PermissionError):
        return tr("It is open in another program, or read-only."), tr(
            "Close it in Excel, or choose another name."
        )
    if isinstance(error, FileNotFoundError):
        if (
            error.filename and Path(error.filename).parent.is_dir()
        ):  # So Windows says that a path is too long.
            return tr("Its path may be too long."), tr(
                "Choose a shorter name, or a folder with a shorter path."
            )
        return tr("Its folder does not exist."), tr("Create the folder, or choose another.")
    return tr("It could not be written ({reason}).", reason=system_reason(error)), tr(
        "Choose another name or folder."
    )
