import pytest
from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QApplication

from core.studies.generators import GENERATORS
from gui.generate import GenerateDialog, generate_problem


@pytest.fixture
def dialog(qtbot):
    dialog = GenerateDialog()
    qtbot.addWidget(dialog)
    dialog.show()
    return dialog


def choose(dialog, name):
    dialog.kind.setCurrentIndex(dialog.kind.findData(name))


def type_in(qtbot, box, text):
    box.selectAll()
    qtbot.keyClicks(box, text)


@pytest.mark.parametrize("name", GENERATORS)
def test_each_kind_starts_from_its_defaults(qtbot, dialog, name):
    choose(dialog, name)
    qtbot.mouseClick(dialog.generate_button, Qt.MouseButton.LeftButton)
    assert dialog.problem == GENERATORS[name].generate()
    assert not dialog.isVisible()


def test_a_preset_fills_in_figures_that_can_then_be_changed(qtbot, dialog):
    assert not dialog.preset.isVisible()
    choose(dialog, "operating-cost")
    qtbot.keyClick(dialog.preset, Qt.Key.Key_Down)
    type_in(qtbot, dialog.inputs["orders"], "6")
    type_in(qtbot, dialog.seed, "3")
    qtbot.keyClick(dialog.seed, Qt.Key.Key_Return)
    values = {"orders": 6, "new_machines": 1, "old_machines": 2}
    assert dialog.problem == GENERATORS["operating-cost"].generate(values, 3)


def test_figures_that_conflict_are_explained_and_kept(qtbot, dialog, boxes):
    choose(dialog, "packages")
    type_in(qtbot, dialog.inputs["shortest"], "50")
    qtbot.mouseClick(dialog.generate_button, Qt.MouseButton.LeftButton)
    assert "is above the longest" in boxes.seen[0]
    assert (dialog.isVisible(), dialog.problem, dialog.inputs["shortest"].value()) == (True, None, 50)


def test_cancel_gives_no_problem(qtbot):
    QTimer.singleShot(0, lambda: qtbot.keyClick(QApplication.activeModalWidget(), Qt.Key.Key_Escape))
    assert generate_problem(None) is None
