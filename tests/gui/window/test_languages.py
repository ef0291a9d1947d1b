"""Choosing a language. The computer's own is faked, and the catalogues are made here."""

import pytest
from msgspec.structs import replace
from PySide6.QtCore import QLocale, QUrl
from PySide6.QtGui import QImage, QTextDocument
from PySide6.QtWidgets import QApplication

from core.evaluate import checked_result
from core.io.files import read_project, write_project
from core.language import ENGLISH, Language, catalogues, current_language, in_language
from core.solvers.settings import Settings
from gui import language
from gui.project import opening, saving
from gui.solving import thread
from gui.solving.time_box import TimeBox, seconds_in
from gui.window import help as manual
from tests.gui.driving import PATIENCE, rename, two_orders

GERMAN = {
    "&File": "&Datei",
    "Save": "Speichern",
    "Don't save": "Nicht speichern",
    "Untitled": "Unbenannt",
    "Chart": "Diagramm",
}


@pytest.fixture(autouse=True)
def four_languages(qapp, tmp_path, monkeypatch):
    shipped = tmp_path / "shipped"
    shipped.mkdir()
    for code in ("es", "pt_BR", "zh_CN"):
        (shipped / f"{code}.po").touch()
    header = 'msgid ""\nmsgstr "Content-Type: text/plain; charset=utf-8\\n"\n\n'
    entries = [f'msgid "{english}"\nmsgstr "{german}"\n' for english, german in GERMAN.items()]
    entries.append('msgctxt "hours, after a number"\nmsgid "h"\nmsgstr "Std."\n')
    (shipped / "de.po").write_text(header + "\n".join(entries), encoding="utf-8")
    monkeypatch.setattr(catalogues, "SHIPPED", shipped)
    monkeypatch.setattr(QLocale, "system", QLocale.c)
    monkeypatch.delenv(language.FORCING_VARIABLE, raising=False)
    catalogues.catalogue.cache_clear()
    yield
    monkeypatch.setattr(language, "window_language", lambda: ENGLISH)
    language.apply_language(qapp)
    catalogues.catalogue.cache_clear()


@pytest.fixture
def switch(qtbot):
    from gui.window.main_window import MainWindow

    first = MainWindow()
    first.show()

    def switch_to(code=None):
        if code is not None:
            first.newest.commands[f"{language.WINDOW_KEY}/{code}"].trigger()
        return first.newest

    yield switch_to
    first.newest.shut_down()
    first.newest.hide()
    first.newest.deleteLater()


@pytest.mark.parametrize(
    ("system", "expected"),
    [
        ("de_AT", Language("de", "de_AT", ",", "\xa0")),
        ("pt_PT", Language("pt_BR", "pt_PT", ",", "\xa0")),
        ("es_MX", Language("es", "es_MX", ".", ",")),
        ("zh_CN", Language("zh_CN", "zh_CN", ".", ",")),
        ("zh_TW", Language("en", "", ".", ",")),
        ("fr_FR", Language("en", "", ",", "\u202f")),
    ],
)
def test_the_window_follows_the_computer(monkeypatch, system, expected):
    monkeypatch.setattr(QLocale, "system", lambda: QLocale(system))
    assert language.window_language() == expected


def test_the_menu_names_each_language_in_itself(switch):
    window = switch("de")
    names = [window.commands[f"{language.WINDOW_KEY}/{code}"].text() for code in ("en", "de", "es")]
    assert names == ["English", "Deutsch", "Español"]
    assert window.commands[f"{language.WINDOW_KEY}/de"].isChecked()
    assert window.menuBar().actions()[0].text() == "&Datei"
    assert window.commands["translations"] in window.menuBar().cornerWidget().menu().actions()
    assert switch(language.NO_CHOICE).menuBar().actions()[0].text() == "&File"


def test_the_papers_have_a_choice_of_their_own(switch):
    window = switch("de")
    assert language.paper_language().code == "de"
    window.commands[f"{language.PAPERS_KEY}/es"].trigger()
    assert (language.paper_language().code, current_language().code) == ("es", "de")
    assert switch() is window


def test_a_choice_wins_over_the_variable(switch, monkeypatch):
    monkeypatch.setenv(language.FORCING_VARIABLE, "es")
    switch("de")
    assert current_language().code == "de"


def test_the_switch_keeps_unsaved_work_its_file_and_its_history(qtbot, switch, boxes, tmp_path):
    old, path = switch(), tmp_path / "shop.json"
    write_project(path, two_orders())
    opening.open_path(old, path)
    rename(old.document, "Saved")
    saving.save(old)
    for name in ("Unsaved", "Undone"):
        rename(old.document, name)
    old.document.undo_stack.undo()
    old.workspace.show_page("schedule")
    old.workspace.solver.advanced.seed.setValue(7)
    copy = old.session.autosave.copy
    copy.write(old.document.project, old.session._label())

    new = switch("de")

    assert [each for each in QApplication.topLevelWidgets() if each.isVisible()] == [new]
    assert not boxes.seen and new.session.origin.path == path and copy.path.exists()
    assert (new.document.problem.name, new.isWindowModified(), new.document.is_stale) == (
        "Unsaved",
        True,
        True,
    )
    assert new.workspace.pages.currentWidget() is new.workspace.panels["schedule"]
    assert new.workspace.navigation.item_of("chart").text() == "Diagramm"
    assert new.workspace.solver.settings().seed == 7
    new.commands["undo"].trigger()
    assert (new.document.problem.name, new.isWindowModified()) == ("Saved", False)
    for _ in range(2):
        new.commands["redo"].trigger()
    boxes.answers.append("Speichern")
    opening.close_project(new)
    assert read_project(path).problem.name == "Undone" and not copy.path.exists()


def test_work_that_was_never_saved_still_counts_as_unsaved(switch):
    switch().open_project(two_orders())
    switch().document.undo_stack.resetClean()  # As after an import.
    assert switch("de").document.is_modified


def test_the_switch_words_a_broken_rule_again(switch):
    project = two_orders()
    broken = checked_result(project.problem, project.result.operations[:1])
    switch().open_project(replace(project, result=replace(broken, broken_rules=("In the old language.",))))
    document = switch("de").document
    assert document.result.broken_rules == broken.broken_rules != ()
    assert not document.is_modified and not document.is_stale


def test_the_switch_stops_a_solve_and_keeps_its_plan(switch, monkeypatch):
    planned = two_orders()

    def solve_until_stopped(problem, settings, hear, stop):
        assert stop.wait(PATIENCE / 1000)
        return planned.result

    monkeypatch.setattr(thread, "solve_isolated", solve_until_stopped)
    switch().open_project(replace(planned, result=None))
    switch().session.runner.start(Settings())
    document = switch("de").document
    assert (document.result, document.is_solving, document.is_modified) == (planned.result, False, True)


def test_a_time_reads_back_in_either_language(qtbot):
    with in_language(Language("de", "de", ",", ".")):
        assert [seconds_in(text) for text in ("1,5 Std.", "2 std", "2 h", "90 s")] == [5400, 7200, 7200, 90]
        qtbot.addWidget(box := TimeBox())
        box.setEditText("2 Std.")
        assert box.seconds() == 7200
    qtbot.addWidget(box := TimeBox())
    assert box.currentText() == "2 h"


def test_help_opens_the_guide_of_the_language_with_its_pictures(switch, tmp_path, monkeypatch):
    (tmp_path / "pictures" / "de").mkdir(parents=True)
    QImage(30, 20, QImage.Format.Format_RGB32).save(str(tmp_path / "pictures" / "de" / "chart.png"))
    (tmp_path / "guide.md").write_text("# Guide")
    (tmp_path / "guide.de.md").write_text("# Anleitung\n\n![Bild](pictures/de/chart.png)")
    monkeypatch.setattr(manual, "manual_folder", lambda: tmp_path)
    assert manual.GuideWindow(switch("es")).windowTitle().startswith("Guide")
    guide = manual.GuideWindow(switch("de"))
    assert guide.windowTitle().startswith("Anleitung")
    kind = QTextDocument.ResourceType.ImageResource.value
    assert guide.browser.document().resource(kind, QUrl("pictures/de/chart.png")).width() == 30
