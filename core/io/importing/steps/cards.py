"""The step that reads route cards: blocks of operations, each under a head that says whose they are."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Literal

import numpy as np

from core.cells.values.cell import Cell
from core.cells.values.ids import text_of
from core.cells.values.words import name_key
from core.io.importing.sources.sheet import Sheet
from core.io.importing.steps.frame import Frame, stacked
from core.io.importing.steps.starts import FromSheet, sheet_called
from core.io.importing.steps.step import Context, Start, quoted
from core.language import tr

Title = Literal["sheet", "title", "code", "rest of name", "end of name"]

_CODE = re.compile(r"(?<![\w./-])(?:[A-Za-z]{1,5}[-/]?[0-9][\w-]*|[0-9]{3,}(?:-[0-9]+)?)(?![\w./])")
_HEAD_ROWS = 8


class FromCards(Start, frozen=True):
    """Reads all blocks, on any sheet, that have the headers of the one on `sheet`."""

    sheet: str
    header_row: int = 1
    fields: tuple[str, ...] = ()  # The labels in a head, such as the Order in "Order: 4711".
    title_into: str = ""  # A column for the card's name, if its head gives none.
    title: Title = "sheet"

    def describe(self) -> str:
        columns = quoted(filter(None, (*self.fields, self.title_into)))
        return tr(
            "Read all route cards like the one on '{sheet}', with each one's {columns}.",
            sheet=self.sheet,
            columns=columns,
        )

    def start(self, tables: Context) -> Frame:
        first = sheet_called(self.sheet, tables)
        FromSheet(self.sheet, self.header_row).read(first)  # It reports a row that is not there.
        wanted = _keys(first.rows[self.header_row - 1])
        sheets = [first, *(s for s in tables.sheets.values() if s is not first and not s.is_hidden)]
        return stacked([card for sheet in sheets for card in self._cards(sheet, wanted)])

    def _cards(self, sheet: Sheet, wanted: set[str]) -> Iterator[Frame]:
        tops = [at for at, cells in enumerate(sheet.rows) if _keys(cells) == wanted]
        labels = set(map(name_key, self.fields))
        heads = [range(tops[0])] if tops else []
        for above, top in pairwise(tops):
            rows = range(max(above + 1, top - _HEAD_ROWS), top)
            named = (
                row
                for row in rows
                if any(name_key(label) in labels for label, _ in facts_in(sheet.rows[row]))
            )
            heads.append(range(next(named, top), top))
        facts: dict[str, Cell] = {}
        ends = [*(head.start for head in heads[1:]), len(sheet.rows)]
        for top, head, end in zip(tops, heads, ends, strict=False):
            said = [(name_key(label), value) for row in head for label, value in facts_in(sheet.rows[row])]
            facts = dict(reversed(said)) or facts  # A header may be repeated on a card's second page.
            frame = FromSheet(sheet.name, top + 1, last_row=end).cut(sheet)
            frame = frame.at_rows(np.flatnonzero((frame.values != "").sum(axis=1) > 1))
            for field in self.fields:
                frame = frame.with_column(field, [facts.get(name_key(field), "")] * len(frame))
            if self.title_into:
                name = titles_of_card(sheet, head).get(self.title, "")
                frame = frame.with_column(self.title_into, [name] * len(frame))
            yield frame


def facts_in(row: Sequence[Cell]) -> Iterator[tuple[str, Cell]]:
    """What may be labels and their values: "Order: 4711", "Order 4711", or "Order" and then 4711."""
    cells = [cell for cell in row[:30] if cell != ""]
    for at, cell in enumerate(cells):
        if not isinstance(cell, str):
            continue
        for part in re.split(r"\s{2,}|[,;|]\s|\s[-–—]\s", cell):
            label, _, value = (text.strip() for text in part.replace("：", ":").partition(":"))
            if value:
                yield label, value
            elif (code := _CODE.search(label)) and code.start():
                words = label[: code.start()].split()
                yield from ((" ".join(words[-count:]), code[0]) for count in (2, 1))
            elif at + 1 < len(cells):
                yield label, cells[at + 1]


def titles_of_card(sheet: Sheet, head: range) -> dict[Title, str]:
    """The places where a card's name may stand, and what stands there."""
    titles = [cell for row in head for cell in sheet.rows[row] if cell and isinstance(cell, str)]
    codes = [code for title in titles for code in _CODE.findall(title)]
    return {
        "sheet": sheet.name,
        "title": titles[0] if titles else "",
        "code": codes[0] if len(set(codes)) == 1 else "",
        "rest of name": sheet.name.partition(" ")[2],
        "end of name": sheet.name.rpartition(": ")[2],
    }


def _keys(cells: Sequence[Cell]) -> set[str]:
    return {name_key(text_of(cell)) for cell in cells if cell != ""}
