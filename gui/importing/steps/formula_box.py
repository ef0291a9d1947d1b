"""A box for a formula, with lists that put columns and functions into it."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent, QTextCursor
from PySide6.QtWidgets import QGridLayout, QMenu, QPlainTextEdit, QPushButton, QWidget

from core.io.importing.steps import column_reference
from core.language import marked, marked_as, tr

# What each is for, with an example of its use. The functions have the same names in every language.
FUNCTIONS = (
    (marked("One value or another"), 'IF([{size}] > 500, "L", "S")'),
    (marked("A value for each case"), 'SWITCH([{line}], "A", 120, "B", 90)'),
    (marked("Another value if a cell is empty"), "IFBLANK([{cavities}], 1)"),
    (marked("Another value if there is an error"), "IFERROR([{quantity}] / [{rate}], 0)"),
    (marked("Round up"), "ROUNDUP([{quantity}] / 50, 0)"),
    (marked_as("a number", "Round"), "ROUND([{time}], 1)"),
    (marked("The larger value"), "MAX([{quantity}] - [{stock}], 0)"),
    (marked("The smaller value"), "MIN([{rate}], 200)"),
    (marked("Join texts"), 'CONCAT([{order}], "-", [{line}])'),
    (marked("Whether a text contains another"), 'CONTAINS([{product}], "M8")'),
    (marked("The start of a text"), "LEFT([{product}], 3)"),
    (marked("The text before a character"), 'TEXTBEFORE([{product}], "-")'),
    (marked("The text after a character"), 'TEXTAFTER([{product}], "-")'),
    (marked("The number in a text"), "NUMBERIN([{size}])"),
    (marked("A number as a time"), "HOURS([{time}], [{unit}])"),
    (marked("A time as a number of hours"), "INHOURS([{time}])"),
    (marked("A date"), "DATE(2027, 3, 1)"),
    (marked("A day of a calendar week"), "WEEKDATE(2027, [{week}], 5)"),
    (marked("The last day of a month"), "EOMONTH([{month}])"),
)
_SAMPLE_NAMES = {
    "size": marked("Size"), "line": marked_as("production line", "Line"), "cavities": marked("Cavities"),
    "quantity": marked("Quantity"), "rate": marked_as("pieces per hour", "Rate"), "time": marked("Time"),
    "stock": marked("Stock"), "order": marked("Order"), "product": marked("Product"), "unit": marked("Unit"),
    "week": marked("Week"), "month": marked("Month"),
}  # fmt: skip
_LINES = 4


class _FormulaEdit(QPlainTextEdit):
    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            event.ignore()  # As in Excel, Enter ends the formula.
        else:
            super().keyPressEvent(event)


class FormulaBox(QWidget):
    def __init__(self, formula: str, headers: Sequence[str], example: str) -> None:
        super().__init__()
        self.edit = _FormulaEdit(formula, placeholderText=example, tabChangesFocus=True)
        self.edit.setAccessibleName(tr("Formula"))
        self.edit.setFixedHeight(_LINES * self.fontMetrics().lineSpacing() + 12)
        self.edit.moveCursor(QTextCursor.MoveOperation.End)
        self.setFocusProxy(self.edit)
        self.columns, self.functions = QMenu(self), QMenu(self)
        for header in headers:
            self.columns.addAction(header.replace("&", "&&"), partial(self.insert, column_reference(header)))
        names = {key: tr(name) for key, name in _SAMPLE_NAMES.items()}
        for purpose, use in FUNCTIONS:
            text = f"{tr(purpose)}\t{use.format_map(names)}"
            self.functions.addAction(text, partial(self.insert, use[: use.index("(") + 1]))
        layout = QGridLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(3)
        layout.addWidget(self.edit, 0, 0, 1, 2)
        for at, (text, menu) in enumerate(
            ((tr("Insert a column"), self.columns), (tr("Insert a function"), self.functions))
        ):
            button = QPushButton(text, autoDefault=False)
            button.setMenu(menu)
            layout.addWidget(button, 1, at)

    def insert(self, text: str) -> None:
        self.edit.insertPlainText(text)
        self.edit.setFocus()
