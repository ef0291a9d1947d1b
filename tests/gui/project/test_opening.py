from datetime import datetime, timedelta

import pytest
from msgspec.structs import replace
from PySide6.QtCore import QMimeData, QPoint, Qt, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QApplication

from core.io.files import write_project
from core.model import Project
from gui.project.opening import open_path
from gui.project.recent import recent_files, remember_file
from resources.catalog import EXAMPLES, TEMPLATES
from tests.gui.driving import PATIENCE, press, rename, two_orders


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("cut.json", b'{"format": 1, "kind": ', "not valid JSON"),
        ("newer.json", b'{"format": 4, "kind": "shop"}', "newer Linewright"),
        ("empty.json", b"", "empty"),
        ("broken.xlsx", b"PK\x03\x04 not a workbook", "broken.xlsx"),
    ],
)
def test_a_malformed_file_names_its_cause_and_leaves_the_document(
    window, boxes, tmp_path, name, content, cause
):
    window.open_project(two_orders())
    rename(document := window.document, "Edited")
    (tmp_path / name).write_bytes(content)
    open_path(window, tmp_path / name)
    assert len(boxes.seen) == 1
    assert cause in boxes.seen[0]
    assert (window.document, document.problem.name) == (document, "Edited")
    assert not recent_files()


def test_a_recent_file_that_is_gone_leaves_the_list(window, boxes, tmp_path):
    remember_file(tmp_path / "gone, for good.json")
    assert recent_files() == [tmp_path / "gone, for good.json"]
    open_path(window, recent_files()[0])
    assert "cannot be opened" in boxes.seen[0]
    assert not recent_files()


@pytest.mark.filterwarnings(
    "ignore:.*QDragEnterEvent"
)  # Qt 6.8 has only the constructor that 6.12 deprecates.
def test_a_dropped_file_opens(qtbot, window, tmp_path):
    write_project(tmp_path / "dropped.json", two_orders())
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(tmp_path / "dropped.json")])
    for kind in (QDragEnterEvent, QDropEvent):
        how = (Qt.DropAction.CopyAction, data, Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier)
        QApplication.sendEvent(window, kind(QPoint(300, 300), *how))
    qtbot.waitUntil(lambda: window.has_project, timeout=PATIENCE)
    assert (window.session.title, window.document.project) == ("dropped", two_orders())


def test_every_example_and_template_opens_from_the_menu_and_fits_a_small_screen(window):
    for entry in (*EXAMPLES, *TEMPLATES):
        window.commands[entry.key].trigger()
        QApplication.processEvents()
        assert window.session.origin is None
        assert bool(window.document.issues) == (entry.key == "empty")
        assert window.minimumSizeHint().width() <= 1280
        assert (
            window.minimumSizeHint().height() <= 620
        )  # 720 logical pixels, less the task bar and the title bar.


def test_an_empty_shop_takes_dates_and_begins_with_its_machines(window):
    window.commands["empty"].trigger()
    assert abs(window.document.problem.start - datetime.now()) < timedelta(hours=2)
    assert window.workspace.navigation.currentItem().text() == "Machines"


def test_an_import_into_the_open_project_is_one_undo_step(window, boxes, monkeypatch, tmp_path):
    imported = replace(two_orders().problem, name="Imported")
    monkeypatch.setattr("gui.importing.import_spreadsheets", lambda *_: Project(imported))
    (tmp_path / "orders.csv").write_text("Order,Machine,Minutes\nA,Saw,5\n", "utf-8")
    window.open_project(two_orders())
    boxes.answers.append("Replace this project's data")
    open_path(window, tmp_path / "orders.csv")
    assert (window.document.problem, window.document.result) == (imported, None)
    press(window, "Ctrl+Z")
    assert window.document.project == two_orders()


def test_a_saved_plan_waits_until_half_finished_data_is_mended(window, tmp_path):
    whole = two_orders()
    write_project(tmp_path / "half.json", replace(whole, problem=replace(whole.problem, machines=())))
    open_path(window, tmp_path / "half.json")
    assert window.document.result is None
    assert "correct the issues" in window.workspace.banner.label.text()
    window.document.edit("Add a machine", whole.problem)
    assert window.document.result == whole.result
    assert not window.workspace.banner.isVisible()


def test_opening_the_open_file_after_saving_it_shows_what_was_saved(window, boxes, tmp_path):
    write_project(tmp_path / "shop.json", two_orders())
    open_path(window, tmp_path / "shop.json")
    rename(window.document, "Edited")
    boxes.answers.append("Save")
    open_path(window, tmp_path / "shop.json")
    assert window.document.problem.name == "Edited"
