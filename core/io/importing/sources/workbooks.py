"""Choosing the reader for a workbook by its content. Each is loaded only when it is needed."""

import io
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from itertools import chain, pairwise
from pathlib import Path

from core.io.archive_guard import check_archive
from core.io.importing.sources.sheet import Sheet
from core.io.monitor import Cancelled, Monitor
from core.language import marked, tr
from core.model import InputError, Issue

ZIP_MARK, OLD_EXCEL_MARK = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
SAVE_AGAIN = marked("Open it in Excel, remove any password, and save it as .xlsx.")


def workbook_kind(path: Path) -> str:
    with path.open("rb") as stream:
        if stream.read(4) == OLD_EXCEL_MARK:
            return "xls"
        return "ods" if "content.xml" in zipfile.ZipFile(stream).namelist() else "xlsx"


def may_have_sheet(path: Path, title: str) -> bool:
    """A quick look, since reading one sheet of an xls or ods file means reading all."""
    word = title.lower()
    with workbook_errors_explained(path):
        if (kind := workbook_kind(path)) == "xls":
            import xlrd

            book = xlrd.open_workbook(file_contents=path.read_bytes(), on_demand=True, logfile=io.StringIO())
            return any(word in name.lower() for name in book.sheet_names())
        if kind == "xlsx":
            return True
        check_archive(path)
        with zipfile.ZipFile(path) as archive, archive.open("content.xml") as stream:
            chunks = chain([b""], iter(partial(stream.read, 2**20), b""))
            return any(word.encode() in (one + two).lower() for one, two in pairwise(chunks))


def read_sheets(path: Path, monitor: Monitor) -> list[Sheet]:
    with workbook_errors_explained(path):
        if (kind := workbook_kind(path)) == "xls":
            from core.io.importing.sources.xls import read_xls as read
        elif kind == "ods":
            from core.io.importing.sources.ods import read_ods as read
        else:
            from core.io.importing.sources.xlsx import read_xlsx as read
        return read(path, monitor)


@contextmanager
def workbook_errors_explained(path: Path) -> Iterator[None]:
    try:
        yield
    except (InputError, Cancelled, MemoryError):
        raise
    except Exception as error:  # The libraries raise errors of every kind for a damaged file.
        raise InputError(Issue(str(path), tr("It cannot be read as a workbook."), tr(SAVE_AGAIN))) from error
