import pytest
from msgspec.structs import replace

from core.io.files import read_project, write_project
from core.model import Scenario
from gui.project.opening import open_path
from tests.gui.driving import click, click_page, press, rename, two_orders, type_text


@pytest.fixture
def path(window, tmp_path):
    """A file that is open, with an edit that is not saved."""
    path = tmp_path / "shop.json"
    write_project(path, two_orders())
    open_path(window, path)
    rename(window.document, "Mine")
    return path


def name_in(path):
    return read_project(path).problem.name


def change_behind_its_back(path):
    path.write_text(path.read_text("utf-8").replace("Two orders", "Our orders"), "utf-8")


@pytest.mark.parametrize(
    ("answer", "closes", "name"),
    [("Save", True, "Mine"), ("Don't save", True, "Two orders"), ("Cancel", False, "Two orders")],
)
def test_closing_asks_about_changes(window, boxes, path, answer, closes, name):
    boxes.answers.append(answer)
    assert (window.close(), name_in(path)) == (closes, name)


def test_a_failed_save_keeps_the_window_and_the_work(window, boxes, file_choices, tmp_path):
    window.open_project(two_orders())
    rename(window.document, "Mine")
    boxes.answers.append("Save")
    file_choices.append(tmp_path / "no such folder" / "shop.json")
    assert not window.close()
    assert "folder does not exist" in boxes.seen[1]
    assert window.isWindowModified()


@pytest.mark.parametrize(("answer", "name"), [("Cancel", "Our orders"), ("Overwrite it", "Mine")])
def test_someone_else_s_changes_are_not_overwritten_without_asking(window, boxes, path, answer, name):
    change_behind_its_back(path)
    boxes.answers.append(answer)
    press(window, "Ctrl+S")
    assert "changed by someone else" in boxes.seen[0]
    assert name_in(path) == name


def test_saving_under_another_name_keeps_both(window, boxes, file_choices, path):
    change_behind_its_back(path)
    boxes.answers.append("Save as…")
    file_choices.append(path.with_name("mine"))
    press(window, "Ctrl+S")
    assert (name_in(path), name_in(path.with_name("mine.json"))) == ("Our orders", "Mine")


def test_saving_twice_asks_nothing(window, boxes, path):
    press(window, "Ctrl+S")
    rename(window.document, "Mine again")
    press(window, "Ctrl+S")
    assert (name_in(path), boxes.seen, window.isWindowModified()) == ("Mine again", [], False)


def test_a_changed_file_can_be_reloaded(window, boxes, path):
    change_behind_its_back(path)
    window.session.look_at_file()
    boxes.answers.append("Don't save")
    click(window.workspace.banner.button)
    assert window.document.problem.name == "Our orders"


def test_adding_the_suffix_does_not_replace_a_file_unasked(window, boxes, file_choices, path):
    file_choices.append(path.with_suffix(""))
    boxes.answers.append("Cancel")
    window.commands["save_as"].trigger()
    assert name_in(path) == "Two orders"


def test_a_cell_that_is_being_typed_is_saved(window, path):
    click_page(window, "machines")
    type_text(window, "Lathe")
    press(window, "Ctrl+S")
    assert read_project(path).problem.machines[0].id == "Lathe"


def test_a_workbook_is_written_afresh_only_after_one_warning(window, boxes, tmp_path):
    write_project(tmp_path / "shop.xlsx", two_orders())
    open_path(window, tmp_path / "shop.xlsx")
    boxes.answers.append("Overwrite it")
    for name in ("One", "Two"):
        rename(window.document, name)
        press(window, "Ctrl+S")
    assert (len(boxes.seen), name_in(tmp_path / "shop.xlsx")) == (1, "Two")


def test_a_project_saved_as_a_workbook_keeps_its_scenarios(window, file_choices, tmp_path):
    window.open_project(replace(two_orders(), scenarios=(Scenario("Overtime", two_orders().problem),)))
    file_choices.append(tmp_path / "shop.xlsx")
    press(window, "Ctrl+S")
    assert read_project(tmp_path / "shop.xlsx").scenarios == window.document.project.scenarios
