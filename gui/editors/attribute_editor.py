"""The rules for changeovers by attribute, and below them the grid of the current rule."""

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QVBoxLayout, QWidget

from core.cells.time_kinds import NEVER_TEXT
from core.editing.cell_issues import Cell
from core.editing.tables.attribute_rules import AttributeRules, ValueMatrix
from core.language import tr, unit_text
from core.model import ShopProblem
from gui.document import Document
from gui.editors.table_editor import TableEditor


class AttributeEditor(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.rules = TableEditor(document, AttributeRules())
        self.grid: TableEditor | None = None
        self._index: int | None = None
        self._column = QVBoxLayout(self)
        self._column.setContentsMargins(0, 0, 0, 0)
        self._column.addWidget(self.rules, 1)
        self.setFocusProxy(self.rules)
        self.rules.view.current_moved.connect(self._follow_current_rule)
        self.rules.model.refreshed.connect(self._follow_current_rule)
        document.problem_changed.connect(self._follow_data)

    def go_to(self, cell: Cell) -> None:
        if cell.table == self.rules.model.table.key:
            self.rules.go_to(cell)
            return
        self._show_grid(int(cell.table.partition("/")[2]))
        if self.grid:
            self.grid.go_to(cell)

    def finish_editing(self) -> None:
        for editor in filter(None, (self.rules, self.grid)):
            editor.finish_editing()

    def showEvent(self, event: QShowEvent) -> None:
        self._follow_data()

    def _follow_current_rule(self) -> None:
        """A rule without a grid leaves the last one in view."""
        row = self.rules.model.row_at(self.rules.view.currentIndex().row())
        rows = self.rules.model.sheet.rows
        if row is not None and rows[row] is not None and not (self.grid and self.grid.view.hasFocus()):
            self._show_grid(sum(rule is not None for rule in rows[:row]))

    def _follow_data(self) -> None:
        self._show_grid(self._index)

    def _show_grid(self, wanted: int | None) -> None:
        problem = self._document.problem
        rules = problem.attribute_changeovers if isinstance(problem, ShopProblem) else ()
        with_grid = [index for index, rule in enumerate(rules) if rule.values]
        index = next((each for each in (wanted, self._index, *with_grid) if each in with_grid), None)
        if index != self._index:
            old, self._index = self.grid, index
            self.grid = None if index is None else TableEditor(self._document, ValueMatrix(index))
            if old:
                old.hide()
                old.deleteLater()
            if self.grid:
                self._column.addWidget(self.grid, 1)
        if self.grid and index is not None and isinstance(problem, ShopProblem):
            note = tr(
                "The changeover times ({unit}) for '{attribute}', from the value on the left to the value on "
                "top. Type '{never}' to forbid a changeover.",
                unit=unit_text(problem.time_unit),
                attribute=rules[index].attribute,
                never=tr(NEVER_TEXT),
            )
            self.grid.note.setText(note)
