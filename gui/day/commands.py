"""Starting the day, and reporting progress during it."""

from collections.abc import Sequence
from pathlib import Path

from core.daily.morning import Day
from core.language import tr
from gui.day.dialog import DayDialog
from gui.day.hand_out import hand_out
from gui.day.papers import is_list_to_tick
from gui.day.remembered import remember, routine_of, seen
from gui.file_dialogs import SPREADSHEET_SUFFIXES, choose_files_to_read
from gui.replan.changing import record, when_planned
from gui.replan.last_resort import plan_whatever_has_happened
from gui.window.planning import is_ready_to_plan
from gui.window.project_window import ProjectWindow


def start_the_day(window: ProjectWindow, orders: Sequence[Path] = ()) -> None:
    """It offers the files that have come since the last morning, where that morning's were."""
    window.session.runner.stop_and_wait()
    if not is_ready_to_plan(window):
        return
    shop = window.session.shop_name
    routine = routine_of(shop)
    dialog = DayDialog(window, window.document.project, routine.as_planned)
    dialog.take_orders(orders or routine.new_orders())
    dialog.take_progress(routine.new_progress())
    dialog.review()

    def read() -> Day:
        day = dialog.result_day()
        if paths := dialog.orders_file.paths:
            remember(shop, orders=tuple(map(seen, paths)))
        # Lists that are handed out later look like today's, but hold no progress until they are written to.
        if paths := [path for path in dialog.progress_file.paths if not is_list_to_tick(path, routine)]:
            remember(shop, progress=tuple(map(seen, paths)))
        remember(shop, work_lists=tuple(seen(Path(each.location)) for each in routine.work_lists))
        if dialog.as_planned.isEnabled():
            remember(shop, as_planned=dialog.as_planned.isChecked())
        return day

    _take(window, tr("Start the day"), dialog.ask(read, focus=dialog.confirm))
    if dialog.wants_hand_out:
        when_planned(window, lambda: _hand_out_if_valid(window))


def _hand_out_if_valid(window: ProjectWindow) -> None:
    result = window.document.result
    if window.document.is_solving:  # Rules have given way, and it is planning again.
        when_planned(window, lambda: _hand_out_if_valid(window))
    elif result is not None and result.has_plan and not result.broken_rules:
        hand_out(window)


def report_progress(window: ProjectWindow, paths: Sequence[Path] = ()) -> None:
    """With files, only what they report is taken, unless the planner says otherwise."""
    if not is_ready_to_plan(window):
        return
    dialog = DayDialog(window, window.document.project, as_planned=not paths, is_morning=False)
    dialog.take_progress(paths)
    if not paths:
        dialog.tabs.setCurrentWidget(dialog.table)
    if dialog.progress_file.paths == list(paths):
        _take(
            window,
            tr("Report progress"),
            dialog.ask(dialog.result_day, focus=None if paths else dialog.table),
        )
    else:
        dialog.deleteLater()


def read_progress(window: ProjectWindow) -> None:
    if paths := choose_files_to_read(
        window, tr("Read progress from"), tr("Spreadsheets"), SPREADSHEET_SUFFIXES
    ):
        report_progress(window, paths)


def _take(window: ProjectWindow, label: str, day: Day | None) -> None:
    if day is None:
        return
    is_quiet = day.is_quiet and not window.document.is_stale
    record(window, label, day)
    window.workspace.show_page("chart")
    if is_quiet:
        window.announce(tr("All went to plan, so the plan stays as it is."))
    else:
        plan_whatever_has_happened(window)
