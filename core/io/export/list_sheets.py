"""Work lists as sheets, to print and tick off. Ticked sheets can be read back as progress."""

import re
from collections.abc import Iterator, Sequence
from itertools import accumulate
from pathlib import Path

from core.cells.kinds import Cell
from core.cells.values.quoting import name_cell
from core.io.export.plan_view import DONE, REMAINING, SCRAP, WorkList
from core.io.monitor import Monitor
from core.io.workbook.book_writer import writing_workbook
from core.io.workbook.sheet import Header, Sheet
from core.io.workbook.sheet_writer import write_sheet
from core.model import InputError, Issue

MOST_SHEETS = 100  # More lists than this share one sheet, with a page for each.
_LONGEST_TITLE = 31


def write_list_workbook(path: Path, lists: Sequence[WorkList], warning: str, monitor: Monitor) -> None:
    if not lists:
        raise InputError(
            Issue(str(path), "There is no work to list.", "Choose another day, or all open work.")
        )
    sheets = list_sheets(lists, warning)
    with writing_workbook(path, sum(sheet.size for sheet in sheets), monitor) as book:
        for sheet in sheets:
            write_sheet(book, sheet, ())


def list_sheets(lists: Sequence[WorkList], warning: str) -> list[Sheet]:
    """`warning` says why the plan cannot be trusted, if so."""
    if len(lists) > MOST_SHEETS:
        to_tick = [each for each in lists if DONE in each.headers]
        groups = {
            "Work lists": to_tick,
            "Changeover lists": [each for each in lists if DONE not in each.headers],
        }
        return [_shared_sheet(title, group, warning) for title, group in groups.items() if group]
    return [
        Sheet(
            _title(n, each.name), each.headers, each.rows, len(each.rows), False, name_cell(each.name)
        )._replace(remark=" · ".join(filter(None, (warning, each.remark))))
        for n, each in enumerate(lists, 1)
    ]


def _shared_sheet(title: str, lists: Sequence[WorkList], warning: str) -> Sheet:
    machine, owner = Header("Machine", is_text=True), Header("List", is_text=True)
    found = dict.fromkeys(header for each in lists for header in each.headers)
    headers = list(dict.fromkeys([owner, machine] if machine in found else [machine]) | found)
    headers.sort(key=lambda header: (header == SCRAP, header == REMAINING, header == DONE))

    def rows() -> Iterator[list[Cell]]:
        for each in lists:
            names: dict[Header, Cell] = dict.fromkeys((owner, machine), name_cell(each.name))
            for row in each.rows:
                cells = names | dict(zip(each.headers, row, strict=True))
                yield [cells.get(header) for header in headers]

    *breaks, size = accumulate(len(each.rows) for each in lists)
    remark = " · ".join(filter(None, (warning, min((each.remark for each in lists), key=len))))
    return Sheet(title, headers, rows(), size, False, title, breaks, remark)


def _title(number: int, name: str) -> str:
    """The number keeps it apart from every other sheet. Long names often differ only at their end."""
    title = re.sub(r"[\\/?*\[\]:']", "-", f"{number}. {name}")
    title = "".join(c if c.isprintable() and ord(c) < 0x10000 else " " for c in title).strip()
    return title if len(title) <= _LONGEST_TITLE else f"{title[:18]}…{title[-12:]}"
