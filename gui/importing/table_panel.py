"""The tables that the files were read as, one at a time."""

from collections.abc import Collection, Sequence

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import (
    QHBoxLayout,
    QLabel,
    QPushButton,
    QSizePolicy,
    QSpinBox,
    QTabBar,
    QVBoxLayout,
    QWidget,
)

from core.io.importing.applying.parts import AppliedTable
from core.io.importing.options import UNUSED, Choice
from core.io.importing.recipe import KINDS, WORK_KINDS
from core.io.importing.steps import Frame, FromSheet, FromSheets
from core.io.importing.tables.table import Column, Table
from core.language import format_number, tr, tr_as
from gui.icons import icon
from gui.importing.cell_models import Cells, FrameCells, ReadCells
from gui.importing.column_pickers import is_in_doubt, pickers_of
from gui.importing.sheet_choice import SheetChoice
from gui.importing.steps.catalogue import STARTS
from gui.importing.steps.step_list import step_menu
from gui.importing.table_view import TableView
from gui.importing.widgets import Picker, as_tip, mark_as_guess, quiet_label, translated

_MOST_PICKERS = 200


class TablePanel(QWidget):
    corrected = Signal(object)  # A `Choice`.
    sheets_chosen = Signal(object)  # For each table's name, whether it is to be used.
    header_moved = Signal(int)
    starting = Signal(object)  # The `Entry` for a new table.
    turned = Signal()  # To another table.

    def __init__(self) -> None:
        super().__init__()
        self._parts: list[AppliedTable] = []
        self._shown = ""
        self._read_headers: dict[str, Sequence[str]] = {}  # So that a new column is scrolled into view.
        self.tabs = QTabBar(expanding=False, drawBase=False, elideMode=Qt.TextElideMode.ElideNone)
        self.tabs.setAccessibleName(tr("Tables"))
        self.tabs.currentChanged.connect(self.turned)
        self.new_button = QPushButton(icon("table-plus"), tr("&New table"), autoDefault=False)
        self.new_button.setMenu(step_menu(self, [STARTS], self.starting))
        self.sheets_button = QPushButton(tr("&Choose sheets…"), autoDefault=False)
        self.sheets_button.clicked.connect(self._choose_sheets)
        # Translators: The label of a list whose entries say what is in a table, such as "Orders".
        self.kind = Picker(tr("This table holds"), translated(KINDS), None, self._choose_kind)
        self.header_row = QSpinBox()
        self.header_row.setSpecialValueText(tr_as("no header row", "None"))
        self.header_row.setKeyboardTracking(False)
        self.header_row.setAccessibleName(tr("Header row"))
        self.header_row.valueChanged.connect(self.header_moved)
        self._row_label = QLabel(self.header_row.accessibleName(), indent=8)
        self.caption = quiet_label()
        self.caption.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        self.caption.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.caption.setFixedHeight(2 * self.fontMetrics().lineSpacing())  # So that the table never moves.
        self.view = TableView()
        top, controls = QHBoxLayout(), QHBoxLayout()
        top.addWidget(self.tabs, 1)
        top.addWidget(self.sheets_button)
        top.addWidget(self.new_button)
        for widget in (QLabel(self.kind.accessibleName()), self.kind, self._row_label, self.header_row):
            controls.addWidget(widget)
        controls.addWidget(self.caption, 1)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(4)
        layout.addLayout(top)
        layout.addLayout(controls)
        layout.addWidget(self.view, 1)

    @property
    def part(self) -> AppliedTable | None:
        return self._parts[self.tabs.currentIndex()] if self._parts else None

    def list_tables(self, parts: list[AppliedTable], wanted: str = "") -> None:
        """The tabs keep their order, and stay on the same table unless another is `wanted`."""
        current = wanted or (self.part.name if self.part else "")
        places = {part.name: at for at, part in enumerate(self._parts)}
        self._parts = sorted(parts, key=lambda part: (places.get(part.name, len(places)), _rank(part)))
        self.tabs.blockSignals(True)
        while self.tabs.count():
            self.tabs.removeTab(0)
        for part in self._parts:
            title = part.name if self._is_used(part) else tr("{table} (not used)", table=part.name)
            at = self.tabs.addTab(title.replace("&", "&&"))
            self.tabs.setTabToolTip(at, tr(KINDS[part.kind or UNUSED]))
            if part.name == current:
                self.tabs.setCurrentIndex(at)
        self.tabs.blockSignals(False)
        self.sheets_button.setVisible(len(parts) > 2)

    def show_controls(self, part: AppliedTable) -> None:
        evidence, first = part.recipe.evidence, part.recipe.query.steps[0]
        self.kind.setCurrentIndex(self.kind.findData(part.kind or UNUSED))
        mark_as_guess(self.kind, evidence is not None and evidence.is_guess)
        self.kind.setToolTip(as_tip(evidence.reason if evidence else ""))
        self.header_row.blockSignals(True)
        self.header_row.setMaximum(max(len(part.sheet.rows), 1))
        self.header_row.setValue(getattr(first, "header_row", 0))
        self.header_row.blockSignals(False)
        for widget in (self._row_label, self.header_row):
            widget.setVisible(isinstance(first, FromSheet | FromSheets))

    def show_as_read(self, part: AppliedTable) -> None:
        tables = _tables_of(part)
        found: dict[int, tuple[Table, Column]] = {}
        for table in tables:  # A column is shown as the table that uses it sees it.
            for column in table.columns:
                if column.index not in found or (column.meaning and not found[column.index][1].meaning):
                    found[column.index] = table, column
        pairs = [found[index] for index in sorted(found)]
        in_doubt = {column.index for table, column in pairs if is_in_doubt(part.name, table, column)}
        cells = ReadCells(tables, [column for _, column in pairs], in_doubt)
        pickers = [pickers_of(part.recipe, *pair, self.corrected.emit) for pair in pairs[:_MOST_PICKERS]]
        self.view.show_cells(cells, pickers, keeps_place=self._shown == part.name)
        earlier = self._read_headers.get(part.name, cells.headers)
        for header in (header for header in cells.headers if header not in earlier):
            self.view.scroll_to(header)
        self._shown, self._read_headers[part.name] = part.name, cells.headers
        rows = format_number(cells.rowCount())
        self.caption.setText(
            tr("Rows: {rows}. Right-click a header to add a step for its column.", rows=rows)
        )

    def show_frame(self, frame: Frame | None, caption: str, new: Collection[str] = ()) -> None:
        name = "" if frame is None else frame.name
        self.view.show_cells(Cells() if frame is None else FrameCells(frame, new), (), self._shown == name)
        self._shown = name
        self.caption.setText(caption)
        for header in new:
            self.view.scroll_to(header)

    def set_editing(self, is_editing: bool) -> None:
        for widget in (self.tabs, self.sheets_button, self.new_button, self.kind, self.header_row):
            widget.setEnabled(not is_editing)

    def _is_used(self, part: AppliedTable) -> bool:
        is_looked_up = any(part.name in other.recipe.tables_used for other in self._parts)
        return is_looked_up or (part.kind or UNUSED) != UNUSED

    def _choose_sheets(self) -> None:
        dialog = SheetChoice(self, {part.name: self._is_used(part) for part in self._parts})
        if dialog.exec():
            self.sheets_chosen.emit(dialog.are_used())
        dialog.deleteLater()

    def _choose_kind(self, kind: str) -> None:
        if self.part is not None:
            self.corrected.emit(Choice("kind", kind, self.part.name))


class OtherTable(QWidget):
    """The table that a step looks in, shown while that step is edited."""

    def __init__(self) -> None:
        super().__init__()
        self._title, self.view = quiet_label(), TableView()
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(2)
        layout.addWidget(self._title)
        layout.addWidget(self.view, 1)

    def show_frame(self, frame: Frame) -> None:
        self._title.setText(tr("The other table, '{table}':", table=frame.name))
        self.view.show_cells(FrameCells(frame))


def _rank(part: AppliedTable) -> tuple[bool, bool, bool]:
    """The table with the times comes first, then the orders, and those that are not used last."""
    return part.kind not in WORK_KINDS, part.kind == "orders", part.kind == UNUSED


def is_read(part: AppliedTable) -> bool:
    return bool(_tables_of(part))


def _tables_of(part: AppliedTable) -> list[Table]:
    tables = part.tables or list(part.uses.values())
    return [table for table in tables if table.sheet.width == tables[0].sheet.width]
