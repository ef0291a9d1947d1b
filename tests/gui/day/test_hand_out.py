import pytest
from PySide6.QtWidgets import QWidget

from core.io.monitor import Cancelled
from gui.day import hand_out, papers
from tests.gui.driving import click
from tests.support.cases import job, shop
from tests.support.days import planned


@pytest.fixture
def folder(window, in_dialog, tmp_path):
    """The first Hand out chooses the Excel lists, the order list and the page, for this folder."""
    problem = shop([job("A", {"M": 4})], start="2027-01-04T06:00")
    window.open_project(planned(problem, ("A", "op1", "M", 0, 4)))
    (folder := tmp_path / "papers").mkdir()

    def choose(form):
        form.findChild(QWidget, "folder").setText(str(folder))
        form.findChild(QWidget, "saves").setChecked(False)
        for paper in hand_out.PAPERS:
            is_wanted = paper in (hand_out.LISTS_TO_TICK, hand_out.ORDERS, hand_out.PAGE)
            form.findChild(QWidget, paper).setChecked(is_wanted)
        click(form.confirm)

    in_dialog(choose)
    return folder


def test_only_the_page_keeps_its_name(window, folder):
    for _ in range(2):
        window.commands["hand_out"].trigger()
    assert sorted(path.name for path in folder.iterdir() if "lists" not in path.name) == [
        "Untitled 2027-01-04 (2) planned orders.xlsx",
        "Untitled 2027-01-04 planned orders.xlsx",
        "Untitled plan.html",
    ]


def test_cancel_leaves_no_papers_and_says_so(window, folder, monkeypatch):
    def cancel(*_):
        assert len([*folder.glob("*.xlsx")]) == 2
        raise Cancelled

    said, published = [], window.document.project.published
    (folder / "Untitled plan.html").write_text("yesterday's")
    monkeypatch.setattr(papers, "write_plan_page", cancel)
    monkeypatch.setattr(window, "announce", said.append)
    window.commands["hand_out"].trigger()
    assert [path.read_text() for path in folder.iterdir()] == ["yesterday's"]
    assert said == ["Hand out was cancelled. No papers were written."]
    assert window.document.project.published == published
