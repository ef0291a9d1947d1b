"""The fields that the forms of steps are made of. Each method adds one, and returns a way to read it."""

import re
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QMouseEvent
from PySide6.QtWidgets import (
    QApplication,
    QCheckBox,
    QHBoxLayout,
    QLabel,
    QLineEdit,
    QListWidgetItem,
    QPushButton,
    QSpinBox,
    QVBoxLayout,
    QWidget,
)

from core.io.importing.steps import Frame, Tables
from core.language import tr
from core.model import InputError
from core.model.limits import MAX_SHEET_ROWS
from gui.importing.steps.formula_box import FormulaBox
from gui.importing.typed_grid import TypedGrid
from gui.importing.widgets import Picker, plain_label
from gui.tick_list import TickList

_LEAST_LIST_HEIGHT = 90
_FEW_TICKS = 6


class Form(QWidget):
    changed = Signal()
    reshaped = Signal()  # A field has changed on which other fields depend.

    def __init__(self, tables: Tables, table: str, frame: Frame | None) -> None:
        """`frame` is the table before the step. A first step has none."""
        super().__init__()
        self.tables, self.table, self.frame = tables, table, frame
        self.headers = () if frame is None else frame.headers
        self.fields: dict[str, Any] = {}  # By label.
        self._needed: list[Callable[[], object]] = []
        self._layout = QVBoxLayout(self)
        self._layout.setContentsMargins(0, 0, 4, 0)
        self._layout.setSpacing(3)
        self._layout.addStretch()

    @property
    def is_complete(self) -> bool:
        return all(read() for read in self._needed)

    @property
    def other_tables(self) -> list[str]:
        return [name for name in self.tables.queries if name != self.table]

    def frame_of(self, table: str) -> Frame | None:
        try:
            return self.tables.frame(table) if table else None
        except InputError:
            return None  # The preview says why.

    def need(self, read: Callable[[], Any]) -> Callable[[], Any]:
        """The step is incomplete while this field is empty."""
        self._needed.append(read)
        return read

    def one_of(
        self, label: str, options: Mapping[str, str] | Sequence[str], value: str, reshapes: bool = False
    ) -> Callable[[], Any]:
        picker = self._picker(label, options, value, reshapes)
        self.add(label, picker)
        return lambda: picker.currentData() or ""

    def column(self, label: str, value: str, reshapes: bool = False) -> Callable[[], str]:
        return self.need(self.one_of(label, self.headers, value, reshapes))

    def side_by_side(
        self, label: str, *pickers: tuple[str, Mapping[str, str] | Sequence[str], str]
    ) -> Callable[[], tuple[Any, ...]]:
        """Lists in one line, each with its name, its options and its value. A complete line reshapes."""
        line = QWidget()
        layout = QHBoxLayout(line)
        layout.setContentsMargins(0, 0, 0, 0)
        made = [self._picker(name, options, value, False) for name, options, value in pickers]

        def reshape_if_complete() -> None:
            if all(picker.currentData() for picker in made):
                self.reshaped.emit()

        for picker in made:
            picker.activated.connect(reshape_if_complete)
            self.fields[picker.accessibleName()] = picker
            layout.addWidget(picker, 1)
        self.add(label, line)
        return lambda: tuple(picker.currentData() or "" for picker in made)

    def ticks(
        self, label: str, options: Mapping[str, str] | Sequence[str], ticked: Collection[str]
    ) -> Callable[[], tuple[str, ...]]:
        view, items = TickList(), {}
        view.setMinimumHeight(_LEAST_LIST_HEIGHT)
        words = _words(options)
        for value in dict.fromkeys([*words, *ticked]):
            items[value] = item = QListWidgetItem(words.get(value, value), view)
            item.setCheckState(Qt.CheckState.Checked if value in ticked else Qt.CheckState.Unchecked)
        view.setMaximumHeight(max(view.sizeHintForRow(0) * view.count() + 8, _LEAST_LIST_HEIGHT))
        view.setPalette(QApplication.palette(QCheckBox()))  # In which the dark theme shows empty boxes.
        view.itemChanged.connect(self.changed)
        self.add(label, view, stretch=100)
        if len(items) > _FEW_TICKS:
            swap = QPushButton(tr("Swap ticked and unticked"), autoDefault=False)
            swap.clicked.connect(lambda: _swap_ticks(items.values()))
            self.add("", swap)
        return lambda: tuple(v for v, item in items.items() if item.checkState() == Qt.CheckState.Checked)

    def text(self, label: str, value: str, hint: str = "") -> Callable[[], str]:
        edit = QLineEdit(value, placeholderText=hint)
        edit.textChanged.connect(self.changed)
        self.add(label, edit)
        return lambda: edit.text().strip()

    def names(self, label: str, values: Sequence[str], hint: str) -> Callable[[], tuple[str, ...]]:
        read = self.text(label, "; ".join(values), hint)
        return lambda: _split_names(read())

    def number(self, label: str, value: int, if_zero: str = "") -> Callable[[], int]:
        box = QSpinBox(minimum=0 if if_zero else 1, maximum=MAX_SHEET_ROWS)
        box.setSpecialValueText(if_zero)
        box.setValue(value)
        box.valueChanged.connect(self.changed)
        self.add(label, box)
        return box.value

    def flag(self, label: str, value: bool, reshapes: bool = False) -> Callable[[], bool]:
        self.fields[label] = box = QCheckBox()
        box.setAccessibleName(label)
        box.setChecked(value)
        box.toggled.connect(self.reshaped if reshapes else self.changed)
        line = QWidget()
        layout = QHBoxLayout(line)
        layout.setContentsMargins(0, 2, 0, 0)
        layout.addWidget(box, 0, Qt.AlignmentFlag.AlignTop)
        layout.addWidget(_TickLabel(label, box), 1)
        self.add("", line)
        return box.isChecked

    def formula(self, label: str, value: str, example: str) -> Callable[[], str]:
        box = FormulaBox(value, self.headers, example)
        box.edit.textChanged.connect(self.changed)
        self.add(label, box)
        return self.need(lambda: box.edit.toPlainText().strip())

    def grid(
        self, label: str, headers: Sequence[str], rows: Sequence[Sequence[str]], fixed_columns: int = 0
    ) -> Callable[[], list[tuple[str, ...]]]:
        grid = TypedGrid(headers, rows, fixed_columns)
        grid.edited.connect(self.changed)
        self.add(label, grid, stretch=100)
        return grid.rows

    def _picker(
        self, name: str, options: Mapping[str, str] | Sequence[str], value: str, reshapes: bool
    ) -> Picker:
        words = _words(options)
        if value:  # A column that today's file lacks must still be seen, to be changed.
            words.setdefault(value, value)
        signal = self.reshaped if reshapes else self.changed
        return Picker(name, words, value, lambda _: signal.emit(), can_shrink=True)

    def add(self, label: str, widget: QWidget, stretch: int = 0) -> None:
        if label:
            self.fields[label] = widget
            widget.setAccessibleName(label)
            caption = plain_label(label)
            caption.setContentsMargins(0, 5, 0, 0)
            self._layout.insertWidget(self._layout.count() - 1, caption)
        self._layout.insertWidget(self._layout.count() - 1, widget, stretch)
        self._layout.setStretch(self._layout.count() - 1, 1)


class _TickLabel(QLabel):
    """The text of a tick box. It wraps, which the box's own text cannot."""

    def __init__(self, text: str, box: QCheckBox) -> None:
        super().__init__(text, textFormat=Qt.TextFormat.PlainText, wordWrap=True)
        self._box = box

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            self._box.click()


def _words(options: Mapping[str, str] | Sequence[str]) -> dict[str, str]:
    return dict(options) if isinstance(options, Mapping) else {option: option for option in options}


def _split_names(text: str) -> tuple[str, ...]:
    """At semicolons, or if it has none at commas. A Chinese keyboard types its own."""
    parts = re.split("[;；]" if re.search("[;；]", text) else "[,，、]", text)
    return tuple(filter(None, map(str.strip, parts)))


def _swap_ticks(items: Iterable[QListWidgetItem]) -> None:
    for item in items:
        is_ticked = item.checkState() == Qt.CheckState.Checked
        item.setCheckState(Qt.CheckState.Unchecked if is_ticked else Qt.CheckState.Checked)
