"""Refusing a workbook that would not fit in memory, before any library unpacks it."""

import zipfile
import zlib
from pathlib import Path

from core.language import format_number, tr
from core.model import InputError, Issue
from core.model.limits import MAX_FILE_BYTES, MAX_UNPACKED_BYTES
from core.model.system_errors import system_reason

_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, RuntimeError, ValueError, OSError)


def check_archive(path: Path) -> None:
    """Raises `InputError` for a workbook that is too large or damaged. Other kinds of file pass."""
    check_file_size(path)
    try:
        with path.open("rb") as stream:
            if stream.read(2) != b"PK" or stream.read(2) != b"\x03\x04":
                return
        with zipfile.ZipFile(path) as archive:
            check_unpacked_size(path, sum(part.file_size for part in archive.infolist()))
            if archive.testzip():  # The checksums also prove the sizes that the parts declare.
                raise zipfile.BadZipFile
    except _DAMAGE as error:
        remedy = tr("Open it in Excel and save it again, or go back to an earlier copy.")
        raise InputError(Issue(str(path), tr("The workbook is damaged or incomplete."), remedy)) from error


def check_file_size(path: Path) -> None:
    """Raises `InputError` for a file that cannot be opened, or is past the limit."""
    try:
        size = path.stat().st_size
        if path.is_file() or path.is_dir():  # Opening a pipe here would use it up.
            path.open("rb").close()
    except (OSError, ValueError) as error:
        raise unreadable_file(path, error) from error
    if size > MAX_FILE_BYTES:
        message = tr("It is larger than the limit of {megabytes} MB.", megabytes=MAX_FILE_BYTES // 2**20)
        raise InputError(Issue(str(path), message, tr("Split it, or remove what the plan does not need.")))


def unreadable_file(path: Path, error: OSError | ValueError) -> InputError:
    message = tr("It cannot be read ({reason}).", reason=system_reason(error))
    return InputError(Issue(str(path), message, tr("Check the name.")))


def check_unpacked_size(path: Path, size: int) -> None:
    if size > MAX_UNPACKED_BYTES:
        message = tr(
            "Unpacked it takes more than the limit of {megabytes} MB.",
            megabytes=format_number(MAX_UNPACKED_BYTES // 2**20),
        )
        raise InputError(
            Issue(str(path), message, tr("Copy the sheets that the plan needs to a new workbook."))
        )
