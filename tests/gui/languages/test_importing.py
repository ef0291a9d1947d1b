"""The import window, the form of every step, and the list of refreshed orders.

The files are German, so that the planner's own words can hide no English.
"""

import pytest
from msgspec.structs import replace
from PySide6.QtWidgets import QApplication

from core.io.importing import steps
from core.io.importing.refresh import read_refresh
from gui.importing.attempt import Asked, first_attempt
from gui.importing.import_dialog import ImportDialog
from gui.importing.refresh_dialog import RefreshDialog
from gui.importing.steps.catalogue import GROUPS, STARTS, entry_of
from gui.importing.steps.formula_box import FUNCTIONS, FormulaBox
from tests.gui.importing.driving import read_again
from tests.gui.languages.clipping import ROOM_FOR_A_DIALOG, WIDTH
from tests.support.spreadsheets import text_file

ORDERS = """Auftrag;Artikel;Menge;Maschine;Dauer;Rüstzeit;Termin;Kunde
A1;Deckel;4800;Presse;30;5;03/04/2027;Berg
A2;Kappe;600;Fräse;45;10;04/05/2027;Tal
A3;Kappe;200;Presse;20;10;05/05/2027;Tal
Summe;;5600;;95;;;"""
PRODUCTS = "Artikel;Farbe\nDeckel;Rot\nKappe;Blau"
NO_TIMES = "Auftrag;Artikel;Maschine;Menge\nA1;Deckel;Presse;600\nA2;Kappe;Presse;100"
CLEAR = "Auftrag;Maschine;Dauer\nA1;Presse;2 h\nA2;Fräse;3 h\nA3;Presse;1 h"
FILES = "auftraege artikel notizen"


@pytest.fixture
def opened(qtbot, look):
    look.own(ORDERS, PRODUCTS, FILES, "Hallo bald", "A B C D E F G H")  # And the letters of its columns.

    def open_dialog(*paths):
        dialog = ImportDialog(None, first_attempt(paths, None, lambda _: None))
        qtbot.addWidget(dialog, before_close_func=lambda dialog: dialog.done(0))
        dialog.resize(WIDTH - 20, ROOM_FOR_A_DIALOG)
        dialog.show()
        return dialog

    return open_dialog


def answer(dialog, question, value):
    read_again(dialog, lambda: dialog.bench.questions.answered.emit([Asked(question, value)]))


def settle(dialog):
    """Gives each question its first answer."""
    for _ in range(12):
        if not (waiting := [question for question, given in dialog.attempt.questions() if given is None]):
            return
        answer(dialog, waiting[0], next(iter(waiting[0].answers), waiting[0].typed))
    raise AssertionError("The questions do not end.")


def look_at_findings(look, name, dialog):
    findings = dialog.bench.findings
    for tab in filter(findings.isTabVisible, range(findings.count())):
        findings.setCurrentIndex(tab)
        look.at(f"{name}-tab-{tab}", dialog)


def test_questions_and_findings(opened, look, tmp_path):
    files = {"auftraege": ORDERS, "artikel": PRODUCTS, "notizen": "Hallo\nbald"}
    dialog = opened(*(text_file(tmp_path, text, f"{name}.csv") for name, text in files.items()))
    look.at("import-questions", dialog)
    settle(dialog)
    assert dialog.import_button.isEnabled()
    look_at_findings(look, "import-settled", dialog)
    look.at_dialog("import-sheets", dialog.bench.tables.sheets_button.click)


def test_errors(opened, look, tmp_path):
    dialog = opened(text_file(tmp_path, CLEAR.replace("3 h", "bald"), "auftraege.csv"))
    look_at_findings(look, "import-fault", dialog)
    settle(dialog)
    look_at_findings(look, "import-fault-settled", dialog)


def test_a_file_with_no_times(opened, look, tmp_path):
    look.own("h s")  # The example of a rate, which is read in these units in any language.
    dialog = opened(text_file(tmp_path, NO_TIMES, "auftraege.csv"))
    for topic, value in (("role", "none"), ("times_by", "product")):
        for question in [question for question, _ in dialog.attempt.questions() if question.topic == topic]:
            look.at(f"import-{topic}", dialog)
            answer(dialog, question, value)
    assert any(question.topic == "rate" for question, _ in dialog.attempt.questions())
    look.at("import-rates", dialog)


def test_the_form_of_every_step(opened, look, tmp_path):
    look.own(*(use.partition("(")[0] for _, use in FUNCTIONS), "L M S")  # The last is a header.
    look.own("Step")  # A header that the reader knows.
    dialog = opened(
        text_file(tmp_path, ORDERS, "auftraege.csv"), text_file(tmp_path, PRODUCTS, "artikel.csv")
    )
    bench = dialog.bench
    for number, entry in enumerate(entry for group in (*GROUPS, STARTS) for entry in group):
        bench.tables.view.body.selectColumn(1)
        (bench.tables.starting if entry in STARTS else bench.steps.adding).emit(entry)
        bench.editor.settle()
        QApplication.processEvents()
        assert not bench.editor.form.parent().parent().horizontalScrollBar().isVisible() or not look.folder
        look.at(f"import-step-{number:02}-{entry.kind.__name__}", bench.editor)
        if entry.kind is steps.LookUp:
            look.at("import-look-up", dialog)
        bench.close_editor()
    bench.steps.adding.emit(entry_of(steps.Formula("", "")))
    bench.editor.findChild(FormulaBox).edit.setPlainText("[Menge] / [Kunde]")
    bench.editor.settle()
    look.at("import-formula", dialog)
    functions = bench.editor.findChild(FormulaBox).functions
    functions.resize(functions.sizeHint())
    look.at("import-functions", functions)
    look.at("import-step-menu", bench.steps.menu)


def test_refreshed_orders(qtbot, opened, look, tmp_path):
    dialog = opened(text_file(tmp_path, CLEAR, "auftraege.csv"))
    settle(dialog)
    shop = replace(dialog.attempt.problem, name="")
    today = text_file(tmp_path, CLEAR.replace("A1", "A4").replace("3 h", "4 h"), "auftraege.csv")
    changes = RefreshDialog(None, today.name, read_refresh(shop, None, [today], None, lambda _: None), True)
    qtbot.addWidget(changes)
    changes.show()
    look.at("refresh", changes)
