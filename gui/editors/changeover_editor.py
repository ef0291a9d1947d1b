"""The changeover tables: which machines each is for, and its matrix."""

from msgspec.structs import replace
from PySide6.QtCore import QRect
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QComboBox, QHBoxLayout, QPushButton, QVBoxLayout, QWidget

from core.cells.kinds import NAMES
from core.cells.notation import Scale
from core.cells.time_kinds import NEVER_TEXT
from core.cells.values.quoting import list_cell
from core.editing.cell_issues import Cell
from core.editing.changeover_tables import add_table, delete_table, unlisted_families
from core.editing.edits import add_names
from core.editing.tables.changeovers import MATRIX, FamilyMatrix
from core.language import joined, tr, unit_text
from core.model import ChangeoverTable, ShopProblem
from gui.document import Document
from gui.editors.looks import quiet_label
from gui.editors.pickers import ListPicker
from gui.editors.snapshots import commit, snapshot_of
from gui.editors.table_editor import TableEditor
from gui.icons import icon
from gui.messages import ask
from gui.notation import system_notation


class ChangeoverEditor(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.matrix: TableEditor | None = None
        self.chooser = QComboBox(minimumContentsLength=18)
        self.chooser.setAccessibleName(tr("Changeover table"))
        self.chooser.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.machines = QPushButton(tr("Machines…"))
        self.add, self.delete = QPushButton(icon("plus"), tr("Add table")), QPushButton(tr("Delete table"))
        self.add_families = QPushButton(icon("plus"), tr("Add missing families"))
        self._empty = quiet_label(
            tr("There is no table yet. Add one to enter the changeover times between families.")
        )
        self._index = 0
        self._lay_out()
        self.chooser.activated.connect(self._show_table)
        self.machines.clicked.connect(self._pick_machines)
        self.add.clicked.connect(self._add)
        self.delete.clicked.connect(self._delete)
        self.add_families.clicked.connect(self._add_families)
        document.problem_changed.connect(self._follow)

    def go_to(self, cell: Cell) -> None:
        self._show_table(int(cell.table.removeprefix(MATRIX)))
        if self.matrix:
            self.matrix.go_to(cell)

    def finish_editing(self) -> None:
        if self.matrix:
            self.matrix.finish_editing()

    def showEvent(self, event: QShowEvent) -> None:
        self._follow()

    @property
    def _problem(self) -> ShopProblem:
        assert isinstance(self._document.problem, ShopProblem)
        return self._document.problem

    def _lay_out(self) -> None:
        top, self._column = QHBoxLayout(), QVBoxLayout(self)
        top.setContentsMargins(8, 8, 8, 0)
        top.setSpacing(6)
        top.addWidget(self.chooser, 3)
        for button in (self.machines, self.add_families, self.delete, self.add):
            top.addWidget(button)
        top.addStretch(1)
        self._column.setContentsMargins(0, 0, 0, 0)
        self._column.setSpacing(0)
        self._empty.setMargin(8)
        self._column.addLayout(top)
        self._column.addWidget(self._empty)
        self._column.addStretch()

    def _follow(self) -> None:
        problem = self._document.problem
        count = len(problem.changeovers) if isinstance(problem, ShopProblem) else 0
        if self._index >= count:
            self._drop_matrix()
        if self.isVisible() and isinstance(problem, ShopProblem):
            self._show_table(max(min(self._index, count - 1), 0))

    def _show_table(self, index: int) -> None:
        tables = self._problem.changeovers
        if index != self._index:
            self._drop_matrix()
        self._index = index
        self.chooser.clear()
        for number, table in enumerate(tables, 1):
            self.chooser.addItem(
                tr("Table {number}: {machines}", number=number, machines=_machines_text(table))
            )
        self.chooser.setCurrentIndex(index)
        for widget in (self.chooser, self.machines, self.delete):
            widget.setVisible(bool(tables))
        self._empty.setVisible(not tables)
        self.add_families.setVisible(bool(tables and unlisted_families(self._problem, tables[index])))
        if tables and self.matrix is None:
            self.matrix = TableEditor(self._document, FamilyMatrix(index))
            self._column.insertWidget(2, self.matrix, 1)
            self.setFocusProxy(self.matrix)
        if self.matrix:
            note = tr(
                "The changeover times ({unit}), from the family on the left to the family on top. "
                "Type '{never}' to forbid a changeover.",
                unit=unit_text(self._problem.time_unit),
                never=tr(NEVER_TEXT),
            )
            if len(tables) > 1:
                note += " " + tr("If two tables apply to a machine, the first one counts.")
            self.matrix.note.setText(note)

    def _drop_matrix(self) -> None:
        matrix, self.matrix = self.matrix, None
        if matrix:
            matrix.hide()
            matrix.deleteLater()

    def _add(self) -> None:
        snapshot, index = add_table(snapshot_of(self._document))
        commit(self._document, tr("Add changeover table"), snapshot)
        self._show_table(index)
        self.setFocus()
        if self._problem.changeovers[index].machines is not None:
            self._pick_machines()

    def _delete(self) -> None:
        table = self._problem.changeovers[self._index]
        effect = tr("The table's times will no longer apply to: {machines}.", machines=_machines_text(table))
        if all(time == 0 for row in table.matrix for time in row) or ask(
            self, tr("Delete table {number}?", number=self._index + 1), [effect], tr("Delete")
        ):
            commit(
                self._document,
                tr("Delete changeover table"),
                delete_table(snapshot_of(self._document), self._index),
            )

    def _add_families(self) -> None:
        families = unlisted_families(self._problem, self._problem.changeovers[self._index])
        snapshot = add_names(
            snapshot_of(self._document), FamilyMatrix(self._index), families, system_notation()
        )
        commit(self._document, tr("Add families"), snapshot)

    def _pick_machines(self) -> None:
        listed, known = self._problem.changeovers[self._index].machines, list(self._problem.machine_by_id)
        if known or listed:
            picker = ListPicker(self, known, known if listed is None else list(listed), list_cell)
            picker.picked.connect(self._set_machines)
            picker.open_under(QRect(self.mapToGlobal(self.machines.pos()), self.machines.size()))

    def _set_machines(self, text: str) -> None:
        """A table with every machine ticked covers those that are added later too."""
        table, names = self._problem.changeovers[self._index], NAMES.read(text, Scale())
        if set(names) != set(self._problem.machine_by_id if table.machines is None else table.machines):
            machines = None if set(names) == set(self._problem.machine_by_id) else names
            problem = FamilyMatrix(self._index).with_item(self._problem, replace(table, machines=machines))
            self._document.edit(tr("Choose machines"), problem)


def _machines_text(table: ChangeoverTable) -> str:
    return tr("Every machine") if table.machines is None else joined(table.machines) or tr("No machines yet")
