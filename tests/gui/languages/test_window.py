"""The start page, the menus, the status bar, the banners, the settings, and the boxes about files."""

import pytest
from msgspec.structs import replace
from PySide6.QtWidgets import QMenu

from core.doctor import report
from core.evaluate import checked_result
from core.io.files import write_project
from core.language.catalogues import SHIPPED
from core.model import Project, Published
from core.studies.front import Front, Point
from gui import error_log
from gui.doctor import DoctorReport
from gui.project import exchange, opening, saving
from gui.project.recovery import Label, RecoveryCopy
from gui.solving.status import status_text
from gui.studies.trade_off_window import TradeOffWindow
from gui.window import help as manual
from gui.window import planning
from gui.window.banner import notice_for
from tests.gui.driving import rename, two_orders


@pytest.fixture
def project(look):
    project = two_orders()
    project = replace(project, problem=replace(project.problem, name="Werk"))
    look.own("Werk Neu A B M op")
    return project


def test_the_start_page_and_the_menus(window, look):
    look.at("start-page", window)
    for number, action in enumerate(window.menuBar().actions()):
        look.at(f"menu-{number}", action.menu())
    for menu in window.menuBar().findChildren(QMenu):
        menu.aboutToShow.emit()
    look.at("menus", window.menuBar())


def test_help(window, look, user_folders, tmp_path, monkeypatch):
    look.own(*map(str, (user_folders, SHIPPED)))  # A long path is drawn in pieces.
    look.own(*manual.LIBRARIES, "PO fr languages md")
    look.at_dialog("about", window.commands["about"].trigger)
    look.at_dialog("about-translations", window.commands["translations"].trigger)
    (tmp_path / "guide.md").write_text("# 1")
    monkeypatch.setattr(manual, "manual_folder", lambda: tmp_path)
    window.commands["guide"].trigger()
    look.at("guide", guide := window.findChild(manual.GuideWindow))
    guide.close()


def test_the_check_of_the_computer(qtbot, look, monkeypatch):
    look.own("CP-SAT TEMP LINEWRIGHT_HOME LINEWRIGHT_CACHE")
    monkeypatch.setattr(report, "heading", lambda: "Linewright")  # The rest of it names the computer.
    findings = [report.Finding(check, check is report.CHECKS[0], "1", "1") for check in report.CHECKS]
    dialog = DoctorReport(None, findings)
    dialog.show()
    look.at("doctor", dialog)
    dialog.close()


def test_the_settings_the_banners_and_the_status_bar(window, look, project, tmp_path):
    window.open_project(project)
    look.at("window-planned", window)
    solver, document = window.workspace.solver, window.document
    solver.goal.start.activated.emit(1)
    solver.fold.setChecked(True)
    window.announce("1", tmp_path)
    look.at("window-stale-with-settings", window)

    def look_at_state(name):
        notice = notice_for(window.session)
        texts = [status_text(document, window.session.runner), *(notice[:2] if notice else ())]
        look.at_texts(name, texts)

    first, second = project.result.operations
    overlapping = checked_result(project.problem, (first, replace(second, setup_start=0, start=0, end=10800)))
    document.set_plan("", overlapping, project.problem)
    look.at("window-broken-rules", window)
    look.at_dialog("broken-rules", window.commands["broken_rules"].trigger)
    document.change("", Project(project.problem), None)
    look_at_state("no-plan")
    document.change("", Project(replace(project.problem, jobs=())), None)
    look_at_state("empty-shop")
    document.change("", project, None)
    look_at_state("unchecked-plan")
    document.change("", replace(project, published=Published(0, (first,))), project.problem)
    assert notice_for(window.session).action == "hand_out"
    look_at_state("older-plan-on-the-floor")
    window.session.runner.trouble = "1"
    assert notice_for(window.session).action == "plan"
    look_at_state("solver-trouble")
    window.session.is_outdated = True
    look_at_state("file-changed")
    document.begin_solve()
    look_at_state("solving")
    document.end_solve(None, project.problem)


def test_the_questions_about_files(window, look, project, tmp_path, file_choices):
    path = tmp_path / "Werk.xlsx"
    write_project(path, project)
    opening.open_path(window, path)
    rename(window.document, "Neu")
    look.at_dialog("save-changes", lambda: saving.may_close(window))
    look.at_dialog("save-over-workbook", lambda: saving.save(window))
    path.write_text("1")
    look.at_dialog("save-over-changes", lambda: saving.save(window))
    look.at_dialog("stale-plan", lambda: planning.accepts_stale_plan(window, "export"))
    look.at_dialog("import-into", lambda: exchange._where_to_put(window, project.problem))
    file_choices.append(tmp_path / "Werk")
    (tmp_path / "Werk.json").touch()
    look.at_dialog("file-exists", lambda: saving.save_as(window))
    window.document.edit("", replace(project.problem, machines=()))
    look.at_dialog("issues-first", lambda: planning.is_ready_to_plan(window))


def test_recovery_and_errors(window, look, project):
    copy = RecoveryCopy()
    copy.write(project, Label("Werk"))
    copy.release()
    look.at_dialog("recovery", lambda: opening.offer_recovery(window))
    look.at_dialog("unexpected-error", lambda: error_log.ErrorReporter()._show(MemoryError()))


def test_the_trade_off(qtbot, look, project):
    qtbot.addWidget(dialog := TradeOffWindow(None, project.problem))
    dialog.resize(1200, 700)
    dialog.show()
    look.at("trade-off", dialog)
    measures = tuple(box.currentData() for box in dialog.measures)
    points = (Point((5, 9), project.result, True), Point((7, 8), project.result, False))
    dialog.show_findings(front := Front(project.problem, measures, 4, 2, points), dialog._report_of(front))
    qtbot.wait(50)  # The axes take their room once they have been drawn.
    dialog.grab()
    look.at("trade-off-found", dialog)
