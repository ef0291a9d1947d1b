"""One table of a study's report, under its note."""

from collections.abc import Mapping
from functools import partial

import numpy as np
from PySide6.QtWidgets import QVBoxLayout, QWidget

from core.io.export.studies.report import Table
from core.language import tr
from core.model.arrays import Floats, Ints
from gui.editors.looks import quiet_label
from gui.results.table import Column, ResultTable, name_column, number_column
from gui.studies.measure_scale import MeasureScale

COLUMN_GAP = 8


class TableView(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.note = quiet_label(margin=6)
        self.table = ResultTable()
        self.table.empty_text = tr("Nothing has finished yet.")
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addWidget(self.note)
        layout.addWidget(self.table, 1)

    def show_table(self, table: Table, scales: Mapping[int, MeasureScale] | None = None) -> None:
        """`scales` word the columns that hold a measure."""
        self.note.setText(table.note)
        self.note.setVisible(bool(table.note))
        columns = [_column(table, at, (scales or {}).get(at)) for at in range(len(table.columns))]
        self.table.fill(columns, range(len(table.rows)))
        self.table.horizontalHeader().setResizeContentsPrecision(50)
        for at in range(len(columns)):  # Each time, since a study's first rows say little about the rest.
            self.table.resizeColumnToContents(at)
            self.table.setColumnWidth(at, self.table.columnWidth(at) + COLUMN_GAP)


def _column(table: Table, at: int, scale: MeasureScale | None) -> Column:
    column = table.columns[at]
    if scale is not None:
        return number_column(scale.title, np.array([row[at] for row in table.rows], dtype=float), scale.text)
    return Column(
        column.title,
        lambda row: column.text(table.rows[row][at]),
        partial(_sort_keys, table, at),
        table.is_right_aligned(at),
    )


def _sort_keys(table: Table, at: int) -> Ints | Floats:
    cells = [row[at] for row in table.rows]
    if not any(isinstance(cell, str) for cell in cells):
        return np.array(cells, float)
    return name_column("", [str(cell) for cell in cells]).sort_keys()
