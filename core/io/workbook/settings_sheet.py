"""The sheet Settings: a problem's single values, one to a row."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from core.cells.column import Column, matched_headings
from core.cells.kinds import WHOLE, choice
from core.cells.notation import Scale
from core.cells.shop_columns import PLAN_NAME
from core.cells.values.words import key_of
from core.io.workbook.detect import FORMAT_LABEL, SETTINGS_SHEET
from core.io.workbook.reading.source import Source, cell_place, is_empty, sheet_place
from core.io.workbook.sheet import Entry, Form, Label
from core.io.workbook.table_sheet import cell_of, header_of
from core.language import tr
from core.model.issues import suggest

_HINT = "Point at a header on any sheet to read its note. Leave empty the sheets that you do not need."
KIND = Column(
    "kind", "Kind", choice({"shop": "shop", "mix": "mix"}), "Leave this as it is.", is_required=True
)
VERSION = Column(
    "format",
    FORMAT_LABEL,
    WHOLE,
    "With 2, the columns for lots, ovens, materials and the like are read. With 3, all columns are.",
    is_required=True,
)


def settings_form(columns: Sequence[Column], values: Mapping[str, Any], scale: Scale) -> Form:
    rows: list[list[Any]] = [[Label("Setting"), Label("Value"), Label("Meaning")]]
    for column in (PLAN_NAME, *columns, KIND, VERSION):
        header = header_of(column, scale)
        entry = Entry(cell_of(column, values.get(column.field), scale), header)
        rows.append([Label(header.text, "name"), entry, Label(column.note, "remark")])
    rows += [[], [Label(_HINT, "remark")]]
    return Form(SETTINGS_SHEET, rows, len(rows), (30, 30, 78))


class Settings:
    """The sheet must hold the format's label: that is what makes a workbook Linewright's own."""

    def __init__(self, source: Source) -> None:
        self._source, self.place = source, sheet_place(SETTINGS_SHEET)
        rows = source.rows_of(SETTINGS_SHEET)
        label = key_of(FORMAT_LABEL)
        left = next(i for cells in rows for i, cell in enumerate(cells) if key_of(str(cell)) == label)
        self._column = left + 1
        self._rows = [
            (number, str(cells[left]).strip(), cells[left + 1])
            for number, cells in enumerate(rows, 1)
            if len(cells) > left + 1 and not is_empty(cells[left]) and not is_empty(cells[left + 1])
        ]

    def values(self, *columns: Column) -> dict[str, Any]:
        """By field, for the settings that are filled in. Times are read on the source's present scale."""
        source = self._source
        values = {}
        for number, label, cell in self._rows:
            if known := matched_headings(columns, [label]):
                column, unit = known[0]
                address = (self.place, number, self._column)
                if column.field in values:
                    source.refuse(
                        cell_place(*address),
                        tr("'{setting}' is given twice.", setting=label),
                        tr("Remove one of the two."),
                    )
                scale = source.scale_for([cell])._replace(header_unit=unit)
                values[column.field] = source.value(column.kind, cell, scale, address)
        for column in columns:
            if column.is_required and column.field not in values:
                # Translators: {setting} is the English name of a row in the workbook.
                message = tr("{setting} is empty or missing.", setting=column.title)
                source.refuse(self.place, message, tr("Fill it in."))
        return {field: value for field, value in values.items() if value is not None}

    def refuse_unknown(self, columns: Iterable[Column]) -> None:
        known = (PLAN_NAME, *columns, KIND, VERSION)
        for number, label, _ in self._rows:
            if key_of(label) != "setting" and not matched_headings(known, [label]):
                remedy = suggest(label, (column.title for column in known))
                place = cell_place(self.place, number, self._column - 1)
                self._source.refuse(place, tr("'{name}' is not a setting.", name=label[:60]), remedy)
