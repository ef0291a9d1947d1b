import csv
import mimetypes  # noqa: F401  # It must not meet the made-up winreg.
import sys
from contextlib import nullcontext
from types import SimpleNamespace

import pytest
from PySide6.QtCore import QLocale
from PySide6.QtWidgets import QFileDialog

from core.io.files import read_result
from core.model import Project
from gui.project import exchange, regional_csv
from tests.support.cases import job, shop
from tests.support.plans import plan


@pytest.mark.parametrize(
    ("region", "setting", "separator", "hours"),
    [
        ("de_DE", ";", ";", "1,125"),
        ("de_CH", ";", ";", "1.125"),
        ("en_GB", ",", ",", "1.125"),
        ("pt_BR", ",", ";", "1,125"),
        ("fr_FR", None, ";", "1,125"),
    ],
)
def test_a_csv_export_has_the_marks_that_excel_expects(
    window, monkeypatch, tmp_path, region, setting, separator, hours
):
    registry = SimpleNamespace(
        HKEY_CURRENT_USER=0, OpenKey=lambda *_: nullcontext(), QueryValueEx=lambda _, name: (setting, 1)
    )
    problem = shop([job("A", {"M": 1.125})])
    result, path = plan(problem, ("A", "op1", "M", 0, 1.125)), tmp_path / "plan.csv"
    window.open_project(Project(problem, result))
    monkeypatch.setattr(regional_csv, "sys", SimpleNamespace(platform="win32" if setting else "darwin"))
    monkeypatch.setitem(sys.modules, "winreg", registry)
    monkeypatch.setattr(QLocale, "system", lambda: QLocale(region))
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (str(path), ""))
    exchange.export(window)
    (row,) = csv.DictReader(path.read_text("utf-8-sig").splitlines(), delimiter=separator)
    assert (row["Order"], row["End (h)"]) == ("A", hours)
    assert read_result(path, problem).operations == result.operations
