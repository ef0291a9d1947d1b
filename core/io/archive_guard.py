"""Refusing a workbook that would not fit in memory, before any library unpacks it."""

import re
import zipfile
import zlib
from collections.abc import Iterator
from functools import lru_cache
from pathlib import Path

from core.model import InputError, Issue
from core.model.limits import MAX_FILE_BYTES, MAX_SHEET_CELLS, MAX_UNPACKED_BYTES

_CHUNK_BYTES = 2**22
_LONG_TEXT = 300
_FILLED_CELL = re.compile(rb"""r=["']([A-Za-z]{1,7})([0-9]{1,12})["'][^>/]*>(?!</)""")
_CELL_WITHOUT_ADDRESS = re.compile(rb"<(?:\w+:)?c(?! r=)(?:>|\s(?![^<>]*\br=))")
_ANY_ADDRESS = re.compile(rb"""r=["']([A-Za-z]{1,7})[0-9]""")
_ROW = re.compile(rb"<(?:\w+:)?row\b")
_ROW_NUMBER = re.compile(rb"""[^>]*\br=["']([0-9]{1,12})""")
_SHARED_TEXT = re.compile(rb"<(?:\w+:)?si\b(?:[^<]++|<(?!(?:\w+:)?si\b))*+")
_SHARED_CELL = re.compile(rb"""t=["']s["'][^<>]*>\s*<(?:\w+:)?v>([0-9]{1,12})<""")
_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, RuntimeError, ValueError, OSError)


def check_archive(path: Path) -> None:
    """Raises `InputError` for a workbook that is too large or damaged. Other kinds of file pass."""
    check_file_size(path)
    about = path.stat()
    _check_once(path, (about.st_ino, about.st_size, about.st_mtime_ns, about.st_ctime_ns))


@lru_cache(maxsize=4)
def _check_once(path: Path, version: tuple[int, ...]) -> None:
    """Telling what a file is and reading it both ask. A `version` that has passed is remembered."""
    try:
        with path.open("rb") as stream:
            if stream.read(2) != b"PK" or stream.read(2) != b"\x03\x04":
                return
        with zipfile.ZipFile(path) as archive:
            size = sum(part.file_size for part in archive.infolist())
            _check_unpacked_size(path, size)
            for part in archive.infolist():
                _check_extent(path, archive, part)
            _check_unpacked_size(path, size + _repeated_text(archive))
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


def _check_unpacked_size(path: Path, size: int) -> None:
    if size > MAX_UNPACKED_BYTES:
        message = (
            f"Unpacked it takes {size / 2**20:,.0f} MB; the limit is {MAX_UNPACKED_BYTES // 2**20:,} MB."
        )
        raise InputError(Issue(str(path), message, "Copy the sheets that the plan needs to a new workbook."))


def _repeated_text(archive: zipfile.ZipFile) -> int:
    """A text is stored once however many cells show it, but readers make a copy for each."""
    lengths = {}
    for name in (name for name in archive.namelist() if name.lower().endswith("sharedstrings.xml")):
        for count, text in enumerate(_SHARED_TEXT.finditer(archive.read(name))):
            if text.end() - text.start() > _LONG_TEXT:
                lengths[count] = text.end() - text.start()
    chunks = (chunk for part in archive.infolist() if lengths for chunk in xml_chunks(archive, part))
    return sum(lengths.get(int(index), 0) for chunk in chunks for index in _SHARED_CELL.findall(chunk))


def _check_extent(path: Path, archive: zipfile.ZipFile, part: zipfile.ZipInfo) -> None:
    """Readers set aside the whole rectangle, so one stray cell far away can take all memory.

    Reading each part to its end also tests its checksum, and with that its declared size.
    """
    width = height = 0
    for chunk in xml_chunks(archive, part):
        if "worksheets/" in part.filename:
            width, height = _extent(chunk, width, height)
        if width * height > MAX_SHEET_CELLS:
            raise InputError(
                Issue(
                    str(path),
                    f"A sheet reaches to column {column_letters(width - 1)} and row {height:,}; "
                    f"the limit is {MAX_SHEET_CELLS:,} cells.",
                    "Press Ctrl+End on each sheet, and delete stray cells far from the data.",
                )
            )


def _extent(chunk: bytes, width: int, height: int) -> tuple[int, int]:
    """How far a sheet reaches, after this piece of it."""
    if cells := _FILLED_CELL.findall(chunk):
        columns, rows = map(set, zip(*cells, strict=True))
        width, height = max(width, *map(column_number, columns)), max(height, *map(int, rows))
    if _CELL_WITHOUT_ADDRESS.search(chunk):  # Such a cell follows the one before, and so may a row.
        for row in _ROW.split(chunk)[1:]:
            number = _ROW_NUMBER.match(row)
            height = max(height, int(number[1])) if number else height + 1
            last = max(map(column_number, _ANY_ADDRESS.findall(row)), default=0)
            width = max(width, last + len(_CELL_WITHOUT_ADDRESS.findall(row)))
    return width, height


def column_letters(column: int) -> str:
    """From 0."""
    return (column_letters(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


def column_number(letters: bytes) -> int:
    return sum((letter - ord("A") + 1) * 26**place for place, letter in enumerate(reversed(letters.upper())))
