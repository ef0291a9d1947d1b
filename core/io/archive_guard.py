"""Refusing a workbook that would not fit in memory, before any library unpacks it."""

import re
import zipfile
import zlib
from collections.abc import Iterator
from pathlib import Path

from core.model import InputError, Issue
from core.model.limits import MAX_FILE_BYTES, MAX_SHEET_CELLS, MAX_UNPACKED_BYTES

_CHUNK_BYTES = 2**22
_FILLED_CELL = re.compile(rb' r="([A-Z]{1,7})([0-9]{1,12})"[^>/]*>(?!</)')
_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, RuntimeError, ValueError, OSError)


def check_archive(path: Path) -> None:
    """Raises `InputError` for a workbook that is too large or damaged. Other kinds of file pass."""
    check_file_size(path)
    try:
        with path.open("rb") as stream:
            if stream.read(2) != b"PK" or stream.read(2) != b"\x03\x04":
                return
        with zipfile.ZipFile(path) as archive:
            _check_unpacked_size(path, archive)
            for part in archive.infolist():
                _check_extent(path, archive, part)
    except _DAMAGE as error:
        remedy = "Open it in Excel and save it again, or go back to an earlier copy."
        raise InputError(Issue(str(path), "The workbook is damaged or incomplete.", remedy)) from error


def check_file_size(path: Path) -> None:
    """Raises `InputError` for a file that cannot be opened, or is past the limit."""
    try:
        size = path.stat().st_size
        if path.is_file() or path.is_dir():  # Opening a pipe here would use it up.
            path.open("rb").close()
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or error
        raise InputError(Issue(str(path), f"It cannot be read ({reason}).", "Check the name.")) from error
    if size > MAX_FILE_BYTES:
        message = f"It is larger than the limit of {MAX_FILE_BYTES // 2**20} MB."
        raise InputError(Issue(str(path), message, "Split it, or remove what the plan does not need."))


def xml_chunks(archive: zipfile.ZipFile, part: zipfile.ZipInfo | str) -> Iterator[bytes]:
    """A part in pieces, cut between the rows of a sheet."""
    rest = b""
    with archive.open(part) as stream:
        while chunk := stream.read(_CHUNK_BYTES):
            whole, row_end, tail = (rest + chunk).rpartition(b"row>")
            yield whole + row_end if row_end else tail
            rest = tail if row_end else b""
    yield rest


def _check_unpacked_size(path: Path, archive: zipfile.ZipFile) -> None:
    size = sum(part.file_size for part in archive.infolist())
    if size > MAX_UNPACKED_BYTES:
        message = (
            f"Unpacked it takes {size / 2**20:,.0f} MB; the limit is {MAX_UNPACKED_BYTES // 2**20:,} MB."
        )
        raise InputError(Issue(str(path), message, "Copy the sheets that the plan needs to a new workbook."))


def _check_extent(path: Path, archive: zipfile.ZipFile, part: zipfile.ZipInfo) -> None:
    """Readers set aside the whole rectangle, so one stray cell far away can take all memory.

    Reading each part to its end also tests its checksum, and with that its declared size.
    """
    widest, last_row = b"", 0
    for chunk in xml_chunks(archive, part):
        if "worksheets/" in part.filename and (cells := _FILLED_CELL.findall(chunk)):
            columns, rows = map(set, zip(*cells, strict=True))
            widest = max(widest, *columns, key=column_number)
            last_row = max(last_row, *map(int, rows))
    if column_number(widest) * last_row > MAX_SHEET_CELLS:
        raise InputError(
            Issue(
                str(path),
                f"A sheet reaches to column {widest.decode()} and row {last_row:,}; "
                f"the limit is {MAX_SHEET_CELLS:,} cells.",
                "Press Ctrl+End on each sheet, and delete stray cells far from the data.",
            )
        )


def column_number(letters: bytes) -> int:
    return sum((letter - ord("A") + 1) * 26**place for place, letter in enumerate(reversed(letters)))
