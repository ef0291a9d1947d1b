import re
from contextlib import suppress
from itertools import count
from xml.etree import ElementTree

import openpyxl
import pytest
from msgspec.structs import replace
from PySide6.QtCore import QLocale, QRectF, Qt
from PySide6.QtGui import QFontMetricsF, QImage, QPainter
from PySide6.QtPrintSupport import QPrintDialog, QPrinter
from PySide6.QtWidgets import QFileDialog

from core.io.export.options import ListChoice
from core.io.export.views import view_of as view_of_plan
from core.io.monitor import Cancelled, unmonitored
from core.model import Project
from gui import printing
from gui.charts import PlanView
from gui.charts.gantt import ChartOptions, Gantt
from gui.document import Document
from gui.printing.files import write_pdf
from gui.printing.list_dialog import ListDialog
from gui.printing.page import paper_ink
from gui.printing.work_lists import _widths, cell_text, changes_printout, work_list_printout
from tests.gui.languages.screen_texts import drawn_texts
from tests.support.cases import job, shop
from tests.support.plans import long_weekend, plan, workshop
from tests.support.workbooks import records


@pytest.fixture
def view_of(qtbot):
    def made(problem, result):
        view = PlanView(Document(Project(problem, result)))
        qtbot.addWidget(view)
        return view

    return made


@pytest.fixture
def save_as(monkeypatch, tmp_path):
    def chosen(name):
        monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (str(tmp_path / name), ""))
        return tmp_path / name

    return chosen


def page_count(path):
    return len(re.findall(rb"/Type /Page\b", path.read_bytes()))


def queue(names):
    problem = shop([job(name, {"M": 1}) for name in names])
    return problem, plan(problem, *((name, "op1", "M", n, n + 1) for n, name in enumerate(names)))


def test_an_svg_holds_names_as_text_and_says_when_the_plan_is_stale(view_of, save_as):
    view = view_of(*queue(["<b>x</b> & 注文", "=1+1"]))
    view.document.edit("Rename", replace(view.document.problem, name="Other"))
    path = save_as("chart.svg")
    assert printing.export_chart(view, view) == path
    text = " ".join(ElementTree.parse(path).getroot().itertext())
    assert all(part in text for part in ("<b>x</b> &", "注文", "=1+1", "Out of date"))


def test_a_png_shows_each_order_in_its_colour(view_of, save_as):
    view, path = view_of(*workshop()), save_as("chart.png")
    printing.export_chart(view, view)
    image = QImage(str(path))
    seen = {
        image.pixelColor(x, y).name()
        for x in range(0, image.width(), 40)
        for y in range(0, image.height(), 15)
    }
    assert {"#77aadd", "#eedd88", "#44bb99", "#ffffff"} <= seen


@pytest.mark.parametrize("line_height", [12.8, 15, 19], ids=["DejaVu Sans", "Noto Sans", "a tall font"])
@pytest.mark.parametrize("region", ["Germany", "UnitedStates"], ids=["A4", "Letter"])
def test_a_pdf_has_as_many_pages_as_its_rows_need(view_of, save_as, monkeypatch, line_height, region):
    monkeypatch.setattr(QFontMetricsF, "height", lambda _: line_height)
    monkeypatch.setattr(QLocale, "territory", lambda _: QLocale.Country[region])
    view, path = view_of(*queue([f"SO-{n}" for n in range(60)])), save_as("chart.pdf")
    printing.export_chart(view, view)
    assert page_count(path) == 1
    view.tools.rows.setCurrentIndex(1)
    printing.export_chart(view, view)
    assert page_count(path) == 3


def test_each_machine_has_its_own_work_list(view_of, save_as):
    view, path = view_of(*workshop()), save_as("lists.pdf")
    assert printing.export_work_lists(view, view.document) == path
    assert page_count(path) == 3


def printout_of(problem, result):
    return work_list_printout(view_of_plan(problem, result, unmonitored).work_lists(ListChoice()), "Shop")


def test_times_show_to_the_minute_and_a_due_day_as_that_day():
    problem = shop([job("A", {"M": 1.0125}, due="2027-03-02")], start="2027-03-01T15:00")
    result = plan(problem, ("A", "op1", "M", 0, 1.0125))
    (only,) = view_of_plan(problem, result, unmonitored).work_lists(ListChoice())
    texts = [*map(cell_text, only.rows[0], only.headers)]
    assert texts == ["1", "Mon 1 Mar 15:00", "Mon 1 Mar 16:01", "A", "op1", "Tue 2 Mar", ""]


def test_long_names_wrap_onto_more_sheets():
    def sheets(length):
        printout = printout_of(*queue([f"{n}{'x' * length}" for n in range(20)]))
        return len(printout.pages(QRectF(0, 0, 1000, 600), paper_ink()))

    assert sheets(5) == 1 < sheets(600)


@pytest.mark.parametrize(("machines", "orders_on_each", "pages"), [(6, 1, 1), (2, 33, 3)])
def test_lists_of_changes_share_pages_and_lose_no_row(qapp, machines, orders_on_each, pages):
    rows = [(f"WO-{m}-{n}", "op1", f"M{m}", n, n + 1) for m in range(machines) for n in range(orders_on_each)]
    problem = shop([job(name, {on: 1}) for name, _, on, *_ in rows], [f"M{m}" for m in range(machines)])
    lists = view_of_plan(problem, plan(problem, *rows), unmonitored).work_lists(ListChoice(since=()))
    body = QRectF(0, 0, 1000, 600)
    made = changes_printout(lists, "Shop").pages(body, paper_ink())

    def draw(device):
        with QPainter(device) as painter:
            for page in made:
                page.paint_body(painter, body)

    assert len(made) == pages
    assert [text for text in drawn_texts(draw) if text.startswith("WO-")] == [row[0] for row in rows]


def test_the_dialog_offers_days_shifts_and_columns_and_remembers(view_of, save_as, monkeypatch):
    def choose(dialog):
        assert [dialog.day.itemText(n) for n in range(1, dialog.day.count())] == [
            "Thu 4 Mar",
            "Fri 5 Mar",
            "Mon 8 Mar",
        ]
        dialog.day.setCurrentIndex(3)
        dialog.shift.setCurrentText("06:00 to 14:00")
        dialog.columns.findItems("PO", Qt.MatchFlag.MatchExactly)[0].setCheckState(Qt.CheckState.Checked)
        assert (dialog.count.text(), dialog.only_changes.isEnabled()) == ("1 list, 1 row", False)
        dialog.accept()
        return 1

    monkeypatch.setattr(ListDialog, "exec", choose)
    view, path = view_of(*long_weekend()), save_as("lists.xlsx")
    printing.export_work_lists(view, view.document, printing.choose_work_lists(view, view.document, "export"))
    (sheet,) = openpyxl.load_workbook(path)
    assert [cell.value for cell in sheet[1] if cell.value] == ["Mill", "Mon 8 Mar 2027, 06:00 to 14:00"]
    assert [row["Order"] for row in records(sheet, 2)] == ["WO-102"]
    printing.export_work_lists(view, view.document)
    assert records(openpyxl.load_workbook(path)["1. Saw"], 2)[0]["PO"] == 4711


def test_an_export_has_the_colours_of_the_screen(view_of):
    view = view_of(*long_weekend())
    usual = view_of_plan(view.document.problem, view.document.result, unmonitored).colours()
    assert printing.export_options(view).colours == usual
    by_customer = Gantt(view.current_chart().gantt.data, ChartOptions(colour_by="column:Customer"))
    assert by_customer.colours_by_step()["WO-102", "10", None] == ("Bolt & Co", "#eedd88")


def test_printing_keeps_to_the_chosen_pages(view_of, monkeypatch, tmp_path):
    def choose(dialog):
        dialog.printer().setOutputFileName(str(tmp_path / "paper.pdf"))
        dialog.printer().setFromTo(*pages)
        return 1

    monkeypatch.setattr(QPrintDialog, "exec", choose)
    view, pages = view_of(*workshop()), (2, 3)
    printing.print_work_lists(view, view.document)
    assert page_count(tmp_path / "paper.pdf") == 2
    pages = (0, 0)
    printing.print_chart(view, view)
    assert page_count(tmp_path / "paper.pdf") == 1


@pytest.mark.parametrize("reports_before", range(6))
def test_a_cancelled_job_prints_nothing_where_a_printer_cannot_abort(
    view_of, monkeypatch, tmp_path, reports_before
):
    paper, reports, was_cancelled = tmp_path / "paper.pdf", count(), []

    def work_and_cancel(parent, title, work, can_cancel=True):
        def monitor(share):
            if can_cancel and not title.startswith("Listing") and next(reports) >= reports_before:
                was_cancelled.append(True)
                raise Cancelled

        with suppress(Cancelled):
            return work(monitor)

    monkeypatch.setattr(QPrinter, "abort", lambda _: False)  # As on Windows.
    monkeypatch.setattr(QPrintDialog, "exec", lambda box: box.printer().setOutputFileName(str(paper)) or 1)
    monkeypatch.setattr(printing.commands, "run_with_progress", work_and_cancel)
    view = view_of(*workshop())
    printing.print_work_lists(view, view.document)
    assert bool(was_cancelled) == (reports_before < 3)
    assert not paper.exists() if was_cancelled else page_count(paper) == 3


def test_a_file_that_cannot_be_written_gets_a_message(view_of, save_as, boxes):
    view = view_of(*workshop())
    save_as("missing/chart.pdf")
    assert printing.export_chart(view, view) is None
    assert "Its folder does not exist" in boxes.seen[0]


def test_cancelling_leaves_the_old_file_whole(tmp_path):
    def cancel(share):
        if share:
            raise Cancelled

    path = tmp_path / "lists.pdf"
    path.write_bytes(b"old")
    with pytest.raises(Cancelled):
        write_pdf(path, printout_of(*workshop()), cancel)
    assert path.read_bytes() == b"old"


def test_a_crowded_list_wraps_between_words_rather_than_within_them(qapp):
    ink = paper_ink()
    titles, row = ["Changeover (min)", "Remark"], ["5", "a b c d e f g h " * 20]
    word = ink.bold.width("Changeover")
    widths, _ = _widths([*titles, *["Remark"] * 7], [[*row, *[row[1]] * 7]], 9 * word, ink.bold, ink.normal)
    assert widths[0] > word and sum(widths) <= 9 * word
