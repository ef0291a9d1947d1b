"""Work lists as sheets, to print and tick off. Ticked sheets can be read back as progress."""

import re
from collections.abc import Iterator, Sequence
from itertools import accumulate
from pathlib import Path

from core.cells.kinds import Cell
from core.cells.values.quoting import name_cell
from core.io.export.list_look import list_look
from core.io.export.list_titles import TO_FILL_IN, title_text
from core.io.export.plan_view import WorkList
from core.io.monitor import Monitor
from core.io.workbook.book_writer import writing_workbook
from core.io.workbook.sheet import Header, Sheet
from core.io.workbook.sheet_writer import write_sheet
from core.language import ENGLISH, Language, in_language, tr
from core.model import InputError, Issue

MOST_SHEETS = 100  # More lists than this share one sheet, with a page for each.
_LONGEST_TITLE = 31

_Column = tuple[str, Header]  # With its key.


def write_list_workbook(
    path: Path, lists: Sequence[WorkList], warning: str, monitor: Monitor, language: Language = ENGLISH
) -> None:
    """`language` is the one in which the lists and the warning were made."""
    if not lists:
        remedy = tr("Choose another day, or all open work.")
        raise InputError(Issue(str(path), tr("There is no work to list."), remedy))
    with in_language(language):
        sheets = list_sheets(lists, warning)
    with writing_workbook(path, sum(sheet.size for sheet in sheets), monitor) as book:
        for sheet in sheets:
            write_sheet(book, sheet, ())


def list_sheets(lists: Sequence[WorkList], warning: str) -> list[Sheet]:
    """`warning` says why the plan cannot be trusted, if so."""
    if len(lists) <= MOST_SHEETS:
        return [_own_sheet(number, each, warning) for number, each in enumerate(lists, 1)]
    groups = (
        (tr("Work lists"), [each for each in lists if "done" in each.keys]),
        (tr("Changeover lists"), [each for each in lists if "done" not in each.keys]),
    )
    return [_shared_sheet(title, group, warning) for title, group in groups if group]


def _own_sheet(number: int, work_list: WorkList, warning: str) -> Sheet:
    """The number keeps its title apart from every other sheet's."""
    return Sheet(
        _sheet_title(f"{number}. {work_list.name}"),
        work_list.headers,
        work_list.rows,
        len(work_list.rows),
        is_input=False,
        heading=name_cell(work_list.name),
        remark=" · ".join(filter(None, (warning, work_list.remark))),
        look=list_look(work_list.keys),
    )


def _shared_sheet(title: str, lists: Sequence[WorkList], warning: str) -> Sheet:
    machine, owner = ((key, Header(title_text(key), is_text=True)) for key in ("machine", "list"))
    found = dict.fromkeys(column for each in lists for column in _columns(each))
    columns = list(dict.fromkeys([owner, machine] if machine in found else [machine]) | found)
    columns.sort(key=lambda column: TO_FILL_IN.index(column[0]) if column[0] in TO_FILL_IN else -1)

    def rows() -> Iterator[list[Cell]]:
        for each in lists:
            names: dict[_Column, Cell] = dict.fromkeys((owner, machine), name_cell(each.name))
            own_columns = _columns(each)
            for row in each.rows:
                cells = names | dict(zip(own_columns, row, strict=True))
                yield [cells.get(column) for column in columns]

    *breaks, size = accumulate(len(each.rows) for each in lists)
    remark = " · ".join(filter(None, (warning, min((each.remark for each in lists), key=len))))
    headers, look = [header for _, header in columns], list_look([key for key, _ in columns])
    return Sheet(_sheet_title(title), headers, rows(), size, False, title, breaks, remark, look=look)


def _columns(work_list: WorkList) -> list[_Column]:
    return list(zip(work_list.keys, work_list.headers, strict=True))


def _sheet_title(name: str) -> str:
    """As Excel allows it. Long names often differ only at their end, so the middle is left out."""
    title = re.sub(r"[\\/?*\[\]:']", "-", name)
    title = "".join(c if c.isprintable() and ord(c) < 0x10000 else " " for c in title).strip()
    return title if len(title) <= _LONGEST_TITLE else f"{title[:18]}…{title[-12:]}"
