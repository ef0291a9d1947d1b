"""The dialog that invents a problem of a chosen kind and size."""

import dataclasses
from itertools import pairwise

from PySide6.QtWidgets import (
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QLabel,
    QLayout,
    QVBoxLayout,
    QWidget,
)

from core.io.monitor import Monitor
from core.model import InputError, Problem
from core.studies.generators import GENERATORS, Generator
from gui.background import run_with_progress
from gui.messages import show_error
from gui.solving.parameter_form import NumberBox

WIDTH = 520


def generate_problem(parent: QWidget | None) -> Problem | None:
    """None if the planner cancels."""
    dialog = GenerateDialog(parent)
    dialog.exec()
    dialog.deleteLater()
    return dialog.problem


class GenerateDialog(QDialog):
    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.setWindowTitle("Generate a test problem")
        self.problem: Problem | None = None
        self.inputs: dict[str, NumberBox] = {}
        self.kind = QComboBox(maxVisibleItems=len(GENERATORS))
        for each in GENERATORS.values():
            self.kind.addItem(each.title, each.name)
        self.preset = QComboBox()
        self.seed = NumberBox(0, 999_999)
        self.seed.setToolTip("The same figures and seed give the same problem.")
        self._summary = QLabel(wordWrap=True)
        self._summary.setFixedWidth(WIDTH)
        self._form = QFormLayout()
        self._form.addRow("&Kind of shop", self.kind)
        self._form.addRow(self._summary)
        self._form.addRow("&Size from the paper", self.preset)
        self._form.addRow("Random s&eed", self.seed)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.generate_button = buttons.addButton("&Generate", QDialogButtonBox.ButtonRole.AcceptRole)
        layout = QVBoxLayout(self)
        layout.setSizeConstraint(QLayout.SizeConstraint.SetFixedSize)
        layout.addLayout(self._form)
        layout.addWidget(buttons)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self.kind.currentIndexChanged.connect(self._show_kind)
        self.preset.activated.connect(self._use_preset)
        self._show_kind()

    @property
    def generator(self) -> Generator:
        return GENERATORS[self.kind.currentData()]

    def accept(self) -> None:
        generator, seed = self.generator, int(self.seed.number())
        values = {name: box.number() for name, box in self.inputs.items()}

        def work(monitor: Monitor) -> Problem:
            problem = generator.generate(values, seed)
            monitor(1)  # Notices a Cancel that came meanwhile.
            return problem

        try:
            self.problem = run_with_progress(self, "Generating the problem…", work)
        except InputError as error:
            show_error(self, "The problem cannot be generated", error)
        if self.problem is not None:
            super().accept()

    def _show_kind(self) -> None:
        generator = self.generator
        self._summary.setText(generator.summary)
        self.preset.clear()
        self.preset.addItem("None")
        for name in generator.presets:
            self.preset.addItem(f"Problem {name}", name)
        self._form.setRowVisible(self.preset, bool(generator.presets))
        for box in self.inputs.values():
            self._form.removeRow(box)
        self.inputs = {}
        for field in dataclasses.fields(generator.parameters):
            about = field.metadata
            box = self.inputs[field.name] = NumberBox(about["least"], about["most"], field.type is int)
            box.setValue(getattr(generator.parameters, field.name))
            self._form.insertRow(self._form.rowCount() - 1, about["label"], box)
        in_order = (self.kind, self.preset, *self.inputs.values(), self.seed, self.generate_button)
        for before, after in pairwise(in_order):
            self.setTabOrder(before, after)

    def _use_preset(self) -> None:
        for name, value in self.generator.presets.get(self.preset.currentData(), {}).items():
            self.inputs[name].setValue(float(value))
