"""Every action, declared once in its menu. The toolbar names those that it shows."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt

from core.language import marked, marked_as
from gui.doctor import check_computer
from gui.project import exchange, opening, saving
from gui.project.recent import recent_files
from gui.replan.menu import REPLAN
from gui.theme import choose_theme, chosen_theme
from gui.window import commands
from gui.window import conditions as when
from gui.window.action import SEPARATOR, Action, Menu
from gui.window.help import show_about, show_guide
from gui.window.language_menu import language_menu
from resources.catalog import EXAMPLES, TEMPLATES, Entry


def _entry(entry: Entry) -> Action:
    keys = "Ctrl+N" if entry is TEMPLATES[0] else ""
    return Action(
        entry.key, entry.title, partial(opening.open_entry, entry=entry), keys=keys, tip=entry.description
    )


def _recent(path: Path) -> Action:
    name = path.name.replace("&", "&&")
    return Action("recent", name, partial(opening.open_path, path=path), tip=str(path), is_verbatim=True)


def _clipboard(key: str, text: str, letter: Qt.Key) -> Action:
    press = partial(commands.press_with_control, key=letter)
    return Action(key, text, press, when.has_focus_in_text, shown_keys=f"Ctrl+{chr(letter)}")


def _theme(key: str, text: str) -> Action:
    return Action(key, text, lambda _: choose_theme(key), checked=lambda _: chosen_theme() == key)


def _fold(part: str, text: str, keys: str) -> Action:
    return Action(
        part,
        text,
        lambda w: w.workspace.set_unfolded(part, not w.workspace.is_unfolded(part)),
        when.has_project,
        checked=lambda w: w.has_project and w.workspace.is_unfolded(part),
        keys=keys,
    )


# A table reads better than one argument to a line.
# fmt: off
FILE = Menu(marked("&File"), (
    Menu(marked("&New"), (
        *map(_entry, TEMPLATES),
        SEPARATOR,
        Action("generate", marked("&Generated test problem…"), opening.generate),
        Action("blank_workbook", marked("&Workbook to fill in with Excel…"), exchange.save_blank_workbook),
    )),
    Action("open", marked("&Open…"), opening.choose_and_open, keys="Ctrl+O", icon="folder-open-outline"),
    Menu(marked("Open recen&t"), lambda: [_recent(path) for path in recent_files()]),
    Menu(marked("Open an ex&ample"), tuple(map(_entry, EXAMPLES))),
    Action("reload", marked("Re&load from disk"), opening.reload, when.has_file),
    SEPARATOR,
    Action("save", marked("&Save"), saving.save, when.has_project, keys="Ctrl+S",
           icon="content-save-outline"),
    Action("save_as", marked("Sa&ve as…"), saving.save_as, when.has_project, keys="Ctrl+Shift+S"),
    SEPARATOR,
    Action("import", marked("&Import my spreadsheet…"), opening.choose_and_import, keys="Ctrl+I",
           icon="file-import-outline", label=marked_as("verb", "Import"),
           tip=marked("Read the spreadsheet that you already keep")),
    Action("refresh", marked("&Refresh orders…"), exchange.refresh, when.has_shop, keys="Ctrl+Shift+I",
           icon="table-refresh", tip=marked("Read today's list of orders, and keep all other data")),
    Action("read_back", marked("Read &back an edited schedule…"), exchange.read_back, when.is_idle,
           tip=marked("Check an exported schedule whose machines or times were changed in Excel")),
    SEPARATOR,
    Action("export", marked("&Export the plan…"), exchange.export, when.has_plan, keys="Ctrl+E",
           icon="file-export-outline", label=marked_as("verb", "Export"),
           tip=marked("Write the plan to an Excel workbook or CSV")),
    Action("export_chart", marked("Export the c&hart…"), commands.export_chart, when.has_plan,
           tip=marked("As PDF, PNG or SVG")),
    Action("export_work_lists", marked("Export the wor&k lists…"), commands.export_work_lists, when.has_plan,
           tip=marked("As PDF or for Excel: all open work, a day or a shift")),
    Action("print", marked("&Print the chart…"), commands.print_chart, when.has_plan, keys="Ctrl+P",
           icon="printer-outline", label=marked_as("verb", "Print")),
    Action("print_work_lists", marked("Print the &work lists…"), commands.print_work_lists, when.has_plan,
           keys="Ctrl+Shift+P", tip=marked("For all open work, a day, a shift, or only what changed")),
    SEPARATOR,
    Action("close", marked("&Close"), opening.close_project, when.has_project, keys="Ctrl+W"),
    Action("quit", marked("E&xit"), lambda w: w.close(), keys="Ctrl+Q"),
))
EDIT = Menu(marked("&Edit"), (
    Action("undo", marked("&Undo"), lambda w: w.document.undo_stack.undo(), when.can_undo,
           keys="Ctrl+Z", icon="undo"),
    Action("redo", marked("&Redo"), lambda w: w.document.undo_stack.redo(), when.can_redo,
           keys="Ctrl+Y; Ctrl+Shift+Z", icon="redo"),
    SEPARATOR,
    _clipboard("cut", marked("Cu&t"), Qt.Key.Key_X),
    _clipboard("copy", marked("&Copy"), Qt.Key.Key_C),
    _clipboard("paste", marked("&Paste"), Qt.Key.Key_V),
    _clipboard("select_all", marked("Select &all"), Qt.Key.Key_A),
    SEPARATOR,
    Action("find", marked("&Find an order"), commands.find_order, when.has_plan, keys="Ctrl+F",
           icon="magnify"),
))
PLAN = Menu(marked_as("title of a menu", "&Plan"), (
    Action("plan", marked_as("verb", "&Plan"), commands.plan, when.is_idle, keys="F5; Ctrl+R", icon="play",
           label=marked_as("verb", "Plan"), tip=marked("Make a plan, or improve the one on screen")),
    Action("plan_afresh", marked("Plan &afresh"), commands.plan_afresh, when.is_idle, keys="Ctrl+F5",
           tip=marked("Make a new plan without using the one on screen. Only the pins are kept")),
    Action("stop", marked("&Stop"), lambda w: w.session.runner.stop(), when.is_solving, keys="Shift+F5",
           icon="stop", label=marked_as("verb", "Stop"), tip=marked("Stop, and keep the best plan so far")),
    SEPARATOR,
    Action("issues", marked("Show the data's &issues"), lambda w: w.workspace.show_panel("issues"),
           when.has_project),
    Action("broken_rules", marked("Show the plan's &broken rules"), commands.show_broken_rules,
           when.breaks_rules),
    SEPARATOR,
    Action("trade_off", marked("Trade-&off between two goals…"), commands.trade_off, when.is_idle),
    Action("compare", marked("&Compare methods…"), commands.compare, when.is_idle),
    Action("tune", marked("&Tune a method…"), commands.tune, when.is_idle),
))
VIEW = Menu(marked("&View"), (
    Action("chart", marked("&Chart"), lambda w: w.workspace.show_page("chart"), when.has_project,
           keys="Ctrl+1"),
    Action("schedule", marked_as("page that lists the plan's operations", "&Schedule"),
           lambda w: w.workspace.show_page("schedule"), when.has_project, keys="Ctrl+2"),
    Action("load_map", marked_as("page that shows how full the machines are", "&Load"),
           lambda w: w.workspace.show_page("load_map"), when.has_shop),
    Action("data", marked("&Data"), lambda w: w.workspace.show_data(), when.has_project, keys="Ctrl+3"),
    SEPARATOR,
    Action("zoom_in", marked("Zoom &in"), lambda w: w.workspace.plan_view.zoom_in(), when.shows_chart,
           keys="Ctrl++; Ctrl+=", icon="magnify-plus-outline"),
    Action("zoom_out", marked("Zoom &out"), lambda w: w.workspace.plan_view.zoom_out(), when.shows_chart,
           keys="Ctrl+-", icon="magnify-minus-outline"),
    Action("fit", marked("&Fit the whole plan"), lambda w: w.workspace.plan_view.fit(), when.shows_chart,
           keys="Ctrl+0", icon="arrow-expand-horizontal"),
    SEPARATOR,
    _fold("columns", marked("Side &panel"), "F9"),
    _fold("rows", marked("&Tabs below"), "F8"),
    Action("reset_layout", marked("&Reset the layout"), lambda w: w.workspace.reset_layout(),
           when.has_project),
    Menu(marked("T&heme"), (
        _theme("system", marked("As the &system")),
        _theme("light", marked_as("colour theme", "&Light")),
        _theme("dark", marked_as("colour theme", "&Dark")),
    )),
))
HELP = Menu(marked("&Help"), (
    Action("guide", marked("Planner's &guide"), show_guide, keys="F1", icon="help-circle-outline"),
    Action("doctor", marked("&Check this computer"), check_computer),
    Action("about", marked("&About Linewright"), show_about),
))

TOOLBAR = (
    "open", "save", SEPARATOR, "undo", "redo", SEPARATOR, "import", "start_day", SEPARATOR,
    "plan", "stop", SEPARATOR, "hand_out", "export", "print",
)
# fmt: on


def menus() -> tuple[Menu, ...]:
    return FILE, EDIT, PLAN, REPLAN, VIEW, language_menu(), HELP
