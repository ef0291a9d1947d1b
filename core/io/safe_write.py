"""Writing a file so that a crash or a full disk leaves the old one whole."""

import errno
import os
import shutil
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from core.model import InputError, Issue


@contextmanager
def replacing(path: Path) -> Iterator[BinaryIO]:
    """A stream whose content takes the place of `path` only once all of it is on disk."""
    target = path.resolve()
    draft = target.with_name(f".{target.name[:40]}.{uuid.uuid4().hex[:8]}.tmp")
    try:
        if target.exists() and not os.access(target, os.W_OK):
            raise PermissionError(errno.EACCES, "read-only")
        with draft.open("xb") as stream:
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
        with suppress(OSError):
            shutil.copymode(target, draft)
        draft.replace(target)
    except OSError as error:
        raise InputError(Issue(str(path), *_explain(error))) from error
    finally:
        with suppress(OSError):
            draft.unlink()


def _explain(error: OSError) -> tuple[str, str]:
    if error.errno in (errno.ENOSPC, errno.EFBIG, getattr(errno, "EDQUOT", None)):
        return "The disk is full, so nothing was written.", "Free some space, or save elsewhere."
    if isinstance(error, PermissionError):
        return "It is open in another program, or read-only.", "Close it in Excel, or choose another name."
    if isinstance(error, FileNotFoundError):
        return "Its folder does not exist.", "Create the folder, or choose another."
    return f"It could not be written ({error.strerror or error}).", "Choose another name or folder."
