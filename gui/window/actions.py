"""Every action, declared once in its menu. The toolbar names those that it shows."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt

from gui.doctor import check_computer
from gui.project import exchange, opening, saving
from gui.project.recent import recent_files
from gui.replan.menu import REPLAN
from gui.theme import choose_theme, chosen_theme
from gui.window import commands
from gui.window import conditions as when
from gui.window.action import SEPARATOR, Action, Menu
from gui.window.help import show_about, show_guide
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
    return Action(key, text, partial(commands.press_with_control, key=letter), when.has_focus_in_text)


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
FILE = Menu("&File", (
    Menu("&New", (
        *map(_entry, TEMPLATES),
        SEPARATOR,
        Action("generate", "&Generated test problem…", opening.generate),
        Action("blank_workbook", "&Workbook to fill in with Excel…", exchange.save_blank_workbook),
    )),
    Action("open", "&Open…", opening.choose_and_open, keys="Ctrl+O", icon="folder-open-outline"),
    Menu("Open recen&t", lambda: [_recent(path) for path in recent_files()]),
    Menu("Open an ex&ample", tuple(map(_entry, EXAMPLES))),
    Action("reload", "Re&load from disk", opening.reload, when.has_file),
    SEPARATOR,
    Action("save", "&Save", saving.save, when.has_project, keys="Ctrl+S", icon="content-save-outline"),
    Action("save_as", "Sa&ve as…", saving.save_as, when.has_project, keys="Ctrl+Shift+S"),
    SEPARATOR,
    Action("import", "&Import my spreadsheet…", opening.choose_and_import, keys="Ctrl+I",
           icon="file-import-outline", label="Import", tip="Read the spreadsheet that you already keep"),
    Action("refresh", "&Refresh orders…", exchange.refresh, when.has_shop, keys="Ctrl+Shift+I",
           icon="table-refresh", tip="Read today's orders, and keep everything else"),
    Action("read_back", "Read &back an edited schedule…", exchange.read_back, when.is_idle,
           tip="Check an exported schedule whose machines or times were changed in Excel"),
    SEPARATOR,
    Action("export", "&Export the plan…", exchange.export, when.has_plan, keys="Ctrl+E",
           icon="file-export-outline", label="Export", tip="Write the plan to an Excel workbook or CSV"),
    Action("export_chart", "Export the c&hart…", commands.export_chart, when.has_plan,
           tip="As PDF, PNG or SVG"),
    Action("export_work_lists", "Export the wor&k lists…", commands.export_work_lists, when.has_plan,
           tip="As PDF or for Excel: all open work, a day or a shift"),
    Action("print", "&Print the chart…", commands.print_chart, when.has_plan, keys="Ctrl+P",
           icon="printer-outline", label="Print"),
    Action("print_work_lists", "Print the &work lists…", commands.print_work_lists, when.has_plan,
           keys="Ctrl+Shift+P", tip="All open work, a day, a shift, or only what changed"),
    SEPARATOR,
    Action("close", "&Close", opening.close_project, when.has_project, keys="Ctrl+W"),
    Action("quit", "E&xit", lambda w: w.close(), keys="Ctrl+Q"),
))
EDIT = Menu("&Edit", (
    Action("undo", "&Undo", lambda w: w.document.undo_stack.undo(), when.can_undo,
           keys="Ctrl+Z", icon="undo"),
    Action("redo", "&Redo", lambda w: w.document.undo_stack.redo(), when.can_redo,
           keys="Ctrl+Y; Ctrl+Shift+Z", icon="redo"),
    SEPARATOR,
    _clipboard("cut", "Cu&t\tCtrl+X", Qt.Key.Key_X),
    _clipboard("copy", "&Copy\tCtrl+C", Qt.Key.Key_C),
    _clipboard("paste", "&Paste\tCtrl+V", Qt.Key.Key_V),
    _clipboard("select_all", "Select &all\tCtrl+A", Qt.Key.Key_A),
    SEPARATOR,
    Action("find", "&Find an order", commands.find_order, when.has_plan, keys="Ctrl+F", icon="magnify"),
))
PLAN = Menu("&Plan", (
    Action("plan", "&Plan", commands.plan, when.is_idle, keys="F5; Ctrl+R", icon="play", label="Plan",
           tip="Make a plan, or improve the one on screen"),
    Action("plan_afresh", "Plan &afresh", commands.plan_afresh, when.is_idle, keys="Ctrl+F5",
           tip="Start from nothing but the pins"),
    Action("stop", "&Stop", lambda w: w.session.runner.stop(), when.is_solving, keys="Shift+F5", icon="stop",
           label="Stop", tip="Stop, and keep the best plan so far"),
    SEPARATOR,
    Action("issues", "Show the data's &issues", lambda w: w.workspace.show_panel("issues"), when.has_project),
    Action("broken_rules", "Show the plan's &broken rules", commands.show_broken_rules, when.breaks_rules),
    SEPARATOR,
    Action("trade_off", "Trade-&off between two goals…", commands.trade_off, when.is_idle),
    Action("compare", "&Compare methods…", commands.compare, when.is_idle),
    Action("tune", "&Tune a method…", commands.tune, when.is_idle),
))
VIEW = Menu("&View", (
    Action("chart", "&Chart", lambda w: w.workspace.show_page("chart"), when.has_project, keys="Ctrl+1"),
    Action("schedule", "&Schedule", lambda w: w.workspace.show_page("schedule"), when.has_project,
           keys="Ctrl+2"),
    Action("load_map", "&Load", lambda w: w.workspace.show_page("load_map"), when.has_shop),
    Action("data", "&Data", lambda w: w.workspace.show_data(), when.has_project, keys="Ctrl+3"),
    SEPARATOR,
    Action("zoom_in", "Zoom &in", lambda w: w.workspace.plan_view.zoom_in(), when.shows_chart,
           keys="Ctrl++; Ctrl+=", icon="magnify-plus-outline"),
    Action("zoom_out", "Zoom &out", lambda w: w.workspace.plan_view.zoom_out(), when.shows_chart,
           keys="Ctrl+-", icon="magnify-minus-outline"),
    Action("fit", "&Fit the whole plan", lambda w: w.workspace.plan_view.fit(), when.shows_chart,
           keys="Ctrl+0", icon="arrow-expand-horizontal"),
    SEPARATOR,
    _fold("columns", "Side &panel", "F9"),
    _fold("rows", "&Tabs below", "F8"),
    Action("reset_layout", "&Reset the layout", lambda w: w.workspace.reset_layout(), when.has_project),
    Menu("T&heme", (_theme("system", "As the &system"), _theme("light", "&Light"), _theme("dark", "&Dark"))),
))
HELP = Menu("&Help", (
    Action("guide", "Planner's &guide", show_guide, keys="F1", icon="help-circle-outline"),
    Action("doctor", "&Check this computer", check_computer),
    Action("about", "&About Linewright", show_about),
))

MENUS = (FILE, EDIT, PLAN, REPLAN, VIEW, HELP)
TOOLBAR = (
    "open", "save", SEPARATOR, "undo", "redo", SEPARATOR, "import", "start_day", SEPARATOR,
    "plan", "stop", SEPARATOR, "hand_out", "export", "print",
)
# fmt: on
