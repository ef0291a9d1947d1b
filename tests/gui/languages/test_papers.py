"""The papers, in a language other than the window's, and the dialogs that make them."""

import json
import re
from datetime import datetime

import openpyxl
import pytest
from msgspec.structs import replace
from PySide6.QtCore import QRectF
from PySide6.QtGui import QImage, QPainter
from PySide6.QtWidgets import QFileDialog

from core.language import ENGLISH, in_language, set_language
from core.model import Fact, Progress, Project, Published
from gui import printing
from gui.day import hand_out, papers
from gui.day.remembered import HandOut
from gui.language import PAPERS_KEY, chosen_code
from gui.printing import commands
from gui.printing.page import body_of, paint_page, paper_ink
from tests.gui.languages.screen_texts import drawn_texts
from tests.support.cases import job, shop
from tests.support.plans import HOUR, plan

SHEET = QRectF(20, 20, 1030, 700)  # As on A4.


@pytest.fixture
def project(window, look):
    """With running, late and outside work, and changes since the published plan."""
    either = {"options": [{"machine": machine, "per_unit": 0.1} for machine in ("Saw", "Mill")]}
    orders = [
        job(name, either, {"Plater": 2}, quantity=20, due=5, extra={"Customer": "Acme", "Start": "Hall"})
        for name in ("A1", "A2", "A3", "A4")
    ]
    machines = [{"id": "Saw"}, {"id": "Mill"}, {"id": "Plater", "unlimited": True}]
    problem = shop(orders, machines, start="2027-03-01T06:00", name="Works")

    def planned(*rows):
        first = [(name, "op1", machine, at, at + 2) for name, machine, at in rows]
        return plan(problem, *first, *((name, "op2", "Plater", at + 2, at + 4) for name, _, at in rows))

    old = planned(("A1", "Saw", 0), ("A2", "Saw", 2), ("A3", "Saw", 4))
    problem = replace(problem, progress=Progress(HOUR, (Fact("A1", "op1", "Saw", 0),)))
    new = planned(("A1", "Saw", 0), ("A3", "Saw", 2), ("A2", "Mill", 1), ("A4", "Mill", 3))
    window.open_project(project := Project(problem, new, published=Published(0, old.operations)))
    look.own(problem)
    return project


@pytest.fixture
def english_window(project, tour_language, monkeypatch):
    """Only the papers are in the tour's language. Returns the printouts, which are not written."""

    def keep(path, printout, monitor):
        path.touch()
        printed.append(printout)

    printed = []
    set_language(ENGLISH)
    for module in (commands, papers):
        monkeypatch.setattr(module, "paper_language", lambda: tour_language)
        monkeypatch.setattr(module, "write_pdf", keep)
    return printed


def look_at_pages(look, name, printout):
    with in_language(printout.language):
        ink = paper_ink()
        for number, page in enumerate(printout.pages(body_of(SHEET), ink), 1):

            def draw(device, page=page):
                with QPainter(device) as painter:
                    paint_page(painter, SHEET, ink, printout, page, "")

            look.at_texts(f"{name}-{number}", drawn_texts(draw))
            picture = QImage(1070, 740, QImage.Format.Format_RGB32)
            picture.fill("white")
            draw(picture)
            look.keep_picture(f"{name}-{number}", picture)
    return number


def texts_in(data):
    if isinstance(data, dict | list):
        for each in data.values() if isinstance(data, dict) else data:
            yield from texts_in(each)
    elif isinstance(data, str):
        yield re.sub(r"\{\w+\}", "", data)


def test_the_papers_of_hand_out(window, look, english_window, tour_language, tmp_path):
    window.document.edit("Rename", replace(window.document.problem, name="Hall"))  # The plan is then stale.
    chosen = tuple(paper for paper in hand_out.PAPERS if paper != papers.PLAN)
    hand_out._hand_out(window, HandOut(str(tmp_path), chosen, saves=False))
    work_lists, changes = english_window
    assert look_at_pages(look, "paper-work-list", work_lists) == 3
    assert look_at_pages(look, "paper-changes", changes) == 2  # One for both machines, one for the supplier.

    (orders,) = tmp_path.glob("* planned orders.xlsx")
    assert openpyxl.load_workbook(orders).active["A1"].value == "Order"
    assert "Out of date" in [*openpyxl.load_workbook(orders).active.values][1][-1]
    (lists,) = set(tmp_path.glob("*.xlsx")) - {orders}
    look.own(window.session.shop_name, "P N")  # Excel's codes for page numbers.
    look.at_texts("paper-names", [path.name for path in (lists, *tmp_path.glob("*.pdf"))])
    for sheet in openpyxl.load_workbook(lists):
        rows = (row for number, row in enumerate(sheet.values, 1) if not sheet.row_dimensions[number].hidden)
        cells = [cell for row in rows for cell in row if cell and not isinstance(cell, datetime)]
        look.at_texts("paper-sheet", [*cells, sheet.oddFooter.right.text.replace("&", " ")])

    page = next(tmp_path.glob("*.html")).read_text(encoding="utf-8")
    assert f'<html lang="{tour_language.code.replace("_", "-")}">' in page
    data = json.loads(re.search(r'id="plan">(.*?)</script>', page)[1])
    look.at_texts("paper-html", [*texts_in(data), re.search("<noscript>(.*)</noscript>", page)[1]])


def test_the_printed_chart(window, look, english_window, tmp_path, monkeypatch):
    view = window.workspace.plan_view
    window.workspace.show_page("chart")
    view.grab()  # Its labels are now made in the window's language.
    for name in ("chart.pdf", "chart.svg"):
        monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_, name=name: (str(tmp_path / name), ""))
        printing.export_chart(window, view)
    look_at_pages(look, "paper-chart", *english_window)
    look.at_texts("paper-svg", re.findall(r">([^<>]+)</text>", (tmp_path / name).read_text(encoding="utf-8")))


@pytest.mark.parametrize("use", ["print", "export"])
def test_the_dialog_for_work_lists(window, look, project, use):
    def choose_english_changes(dialog):
        dialog.only_changes.setChecked(True)
        dialog.language.setCurrentIndex(dialog.language.findData("en"))
        look.at(f"work-lists-{use.lower()}-changes", dialog)
        dialog.accept()

    def open_it():
        choices.append(printing.choose_work_lists(window, window.document, use))

    choices = []
    look.at_dialog(f"work-lists-{use.lower()}", open_it, choose_english_changes)
    assert (chosen_code(PAPERS_KEY), choices[0].columns["Quantity"]) == ("en", True)
