"""Typed numbers, where the planner's habit and the computer's region differ."""

import pytest
from PySide6.QtCore import QLocale

from gui.decimal_box import DecimalBox


@pytest.mark.parametrize(
    ("region", "typed", "value"),
    [
        ("de_DE", "1,5", 1.5),
        ("de_DE", "1.5", 1.5),
        ("de_DE", "1.500", 1500),
        ("de_DE", "0.125", 0.125),
        ("de_DE", "1.500,25", 1500.25),
        ("de_DE", "1.500.000", 1_500_000),
        ("en_US", "1,5", 1.5),
        ("en_US", "1,500", 1500),
        ("en_US", "1.500", 1.5),
        ("zh_CN", "１２。５", 12.5),
    ],
)
def test_either_mark_is_read_as_it_was_meant(qtbot, region, typed, value):
    qtbot.addWidget(box := DecimalBox(prefix="bis ", suffix=" Std.", decimals=3, maximum=1e9))
    box.setLocale(QLocale(region))
    box.selectAll()
    for letter in typed:
        box.lineEdit().insert(letter)
    box.interpretText()
    assert box.value() == value
