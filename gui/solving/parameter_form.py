"""A form built from a method's parameter dataclass."""

import dataclasses
from collections.abc import Mapping
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QCheckBox,
    QHBoxLayout,
    QLabel,
    QPushButton,
    QVBoxLayout,
    QWidget,
)

from core.language import tr
from core.solvers.settings import ParameterValue
from gui.decimal_box import DecimalBox

DECIMALS = 9
FIELD_WIDTH, ARROWS_WIDTH = 88, 30


class NumberBox(DecimalBox):
    """Shows 0.8 and 100, where a plain spin box shows them padded with zeros."""

    def __init__(self, least: float, most: float, is_whole: bool = True) -> None:
        super().__init__(decimals=0 if is_whole else DECIMALS, minimum=least, maximum=most)
        self.setSingleStep(1 if is_whole or most > 1 else 0.05)
        self.setFixedWidth(FIELD_WIDTH)

    def textFromValue(self, value: float) -> str:
        text = super().textFromValue(value)
        return text.rstrip("0").rstrip(self.locale().decimalPoint()) if self.decimals() else text

    def number(self) -> float:
        self.interpretText()
        return self.value() if self.decimals() else int(self.value())


class ParameterForm(QWidget):
    def __init__(self, parameters: type, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        fields = dataclasses.fields(parameters)
        self._defaults: dict[str, Any] = {field.name: field.default for field in fields}
        self.inputs = {field.name: _input_for(field) for field in fields}
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        for field in fields:
            add_field(column, tr(field.metadata["label"]), self.inputs[field.name])
        if fields:
            restore = QPushButton(tr("Restore the defaults"))
            restore.clicked.connect(lambda: self.set_values({}))
            column.addWidget(restore)
        self.set_values({})

    def values(self) -> dict[str, ParameterValue]:
        """Those that differ from their defaults, which a box may show rounded."""
        shown = {name: _value_of(widget) for name, widget in self.inputs.items()}
        return {
            name: value for name, value in shown.items() if value != round(self._defaults[name], DECIMALS)
        }

    def set_values(self, values: Mapping[str, ParameterValue]) -> None:
        for name, widget in self.inputs.items():
            value = values.get(name, self._defaults[name])
            if isinstance(widget, QCheckBox):
                widget.setChecked(bool(value))
            else:
                widget.setValue(float(value))


def add_field(column: QVBoxLayout, label: str, widget: QWidget) -> None:
    """Long labels wrap, so that every field lines up at the right of the narrow panel."""
    widget.setAccessibleName(label)
    row = QHBoxLayout()
    row.addWidget(QLabel(label, wordWrap=True, textFormat=Qt.TextFormat.PlainText), 1)
    row.addWidget(widget)
    column.addLayout(row)


def _input_for(field: dataclasses.Field[Any]) -> QCheckBox | NumberBox:
    about = field.metadata
    is_flag = isinstance(field.default, bool)
    widget = QCheckBox() if is_flag else NumberBox(about["least"], about["most"], field.type in (int, "int"))
    widget.setToolTip(tr("On the command line: {flag}", flag=f"--set {field.name}={field.default}"))
    return widget


def _value_of(widget: QCheckBox | NumberBox) -> ParameterValue:
    return widget.isChecked() if isinstance(widget, QCheckBox) else widget.number()
