"""Start the day: now, what has happened and today's orders, with all that they change in one list."""

from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from typing import cast

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QDialogButtonBox, QHBoxLayout, QLabel, QTabWidget, QWidget

from core.daily.changes import Group
from core.daily.clock import later_clock, likely_now, written_at
from core.daily.morning import Day, News, start_day
from core.io.importing.refresh import Refresh
from core.io.progress.rows import ProgressList, joined_lists
from core.language import joined, marked, marked_count, tr, tr_as, tr_count
from core.model import InputError, Project, ShopProblem
from core.replan.publishing import is_handed_out
from gui.background import run_with_progress
from gui.day.change_list import ChangeList
from gui.day.file_field import FileField
from gui.day.progress_table import ProgressTable
from gui.day.reading import read_progress_file
from gui.importing import read_orders
from gui.replan.forms import Form, MomentEdit
from gui.replan.freeze_edit import FreezeEdit

PAUSE_MILLISECONDS = 200  # After typing, before the changes are worked out again.
MORNING = marked(
    "Enter what has happened, and choose today's order list. Untick any change that you do not want."
)
DURING_THE_DAY = marked("Enter what has happened. Untick any change that you do not want.")
FOLLOWS_SCREEN = marked(
    "The floor worked from the plan on &screen, not from the older one that was handed out"
)
ORDER_COUNTS: dict[Group, tuple[str, str]] = {
    # Translators: These four count orders, in a list: "Orders: 3 new, 1 changed, 2 finished."
    "new": marked_count("{count} new", "{count} new"),
    # Translators: Counts orders, in a list: "Orders: 3 new, 1 changed."
    "changed": marked_count("{count} changed", "{count} changed"),
    # Translators: Counts orders that are no longer on the order list: "Orders: 3 new, 1 gone."
    "gone": marked_count("{count} gone", "{count} gone"),
    # Translators: Counts orders, in a list: "Orders: 3 new, 2 finished."
    "finished": marked_count("{count} finished", "{count} finished"),
}


class DayDialog(Form[Day]):
    def __init__(self, parent: QWidget, project: Project, as_planned: bool, is_morning: bool = True) -> None:
        """During the day there is no order list, and finished orders stay."""
        title, text = (
            (tr("Start the day"), MORNING) if is_morning else (tr("Report progress"), DURING_THE_DAY)
        )
        super().__init__(parent, title, tr(text), tr_as("verb", "Replan"))
        self.day: Day | None = None
        self._project, self._problem, self._is_morning = (
            project,
            cast(ShopProblem, project.problem),
            is_morning,
        )
        self._orders: Refresh | None = None
        self._listed = ProgressList()
        self._error: InputError | None = None
        self._shown: tuple[News, frozenset[object]] | None = None
        self._is_busy = False
        plan = project.result.operations if project.result else ()
        now = (later_clock(self._problem) if is_morning else None) or likely_now(project)
        self.now = MomentEdit(self._problem, now)
        self.freeze = FreezeEdit(self._problem, self.now)
        self.orders_file = FileField(tr("Today's order list"), tr("No file: the orders stay as they are"))
        self.progress_file = FileField(
            tr("Progress"), tr("No file. Choose the ticked work lists, or a list of your own")
        )
        self.changes, self.table = ChangeList(), ProgressTable(self._problem, plan)
        self.tabs = QTabWidget()
        self._add_fields()
        self.as_planned = self.add_tick(
            "as_planned", tr("Assume that work that is not reported &went to plan"), as_planned, bool(plan)
        )
        self.follows_screen = self.add_tick("follows_screen", tr(FOLLOWS_SCREEN), False)
        has_two_plans = project.published is not None and not is_handed_out(
            self._problem, plan, project.published
        )
        self.rows.setRowVisible(self.follows_screen, has_two_plans)
        self.and_hand_out = self.buttons.addButton(
            tr("Replan and &hand out"), QDialogButtonBox.ButtonRole.ActionRole
        )
        self.and_hand_out.setAutoDefault(False)
        self.and_hand_out.setVisible(is_morning)
        self.wants_hand_out = False
        self._timer = QTimer(self, singleShot=True, interval=PAUSE_MILLISECONDS)
        self._connect()
        self.fill_screen(self.tabs, 1320, 660)

    def take_orders(self, paths: Sequence[Path]) -> None:
        """Files that cannot be read leave those before them in place."""
        orders = read_orders(self, self._project, paths) if paths else None
        if orders or not paths:
            self._orders = orders
            self.orders_file.show_files(paths)
            self.review()

    def take_progress(self, paths: Sequence[Path]) -> None:
        lists = [read_progress_file(self, path, self._problem, self.now.seconds()) for path in paths]
        if None not in lists:
            self._listed = joined_lists([each for each in lists if each is not None])
            self.progress_file.show_files(paths)
            self.review()

    def review(self) -> None:
        """Works the changes out again, if anything that they depend on has changed."""
        if self._is_busy:
            self._timer.start()
            return
        self._timer.stop()
        news, overruled = self._news(), frozenset(self.changes.overruled)
        if self._shown == (news, overruled):
            return
        self._is_busy, self._shown = True, (news, overruled)
        try:
            work_out = lambda _: start_day(self._project, news, overruled)  # noqa: E731
            self.day = run_with_progress(self, tr("Working out the changes…"), work_out, amid_typing=True)
            self._error = None
        except InputError as error:
            self.day, self._error = None, error
        finally:
            self._is_busy = False
        self._show()

    def result_day(self) -> Day:
        self.table.finish_typing()
        self.review()
        if self._error is not None:
            raise self._error
        assert self.day is not None  # The work never asks its monitor, so it cannot be cancelled.
        return self.day

    def done(self, result: int) -> None:
        self._timer.stop()
        super().done(result)

    def _accept_and_hand_out(self) -> None:
        self.accept()
        self.wants_hand_out = not self.isVisible()

    def _news(self) -> News:
        now, typed = self.now.seconds(), tuple(self.table.model.typed.values())
        return News(
            now,
            self.freeze.until(now),
            self.as_planned.isChecked(),
            self._listed,
            typed,
            self._orders,
            self._is_morning,
            follows_screen=self.follows_screen.isChecked(),
            known_by=written_at(self.progress_file.paths, self._problem, now),
        )

    def _add_fields(self) -> None:
        # Translators: A field with a number of hours follows. Work that starts within them is not moved.
        times, freeze_label = QWidget(), QLabel(tr("&Freeze the next"))
        row = QHBoxLayout(times)
        row.setContentsMargins(0, 0, 0, 0)
        self.now.setObjectName("now")
        self.freeze.setObjectName("freeze")
        freeze_label.setBuddy(self.freeze)
        row.addWidget(self.now)
        row.addSpacing(24)
        row.addWidget(freeze_label)
        row.addWidget(self.freeze)
        row.addStretch()
        times.setFocusProxy(self.now)
        self.add("times", tr("&Now"), times)
        if self._is_morning:
            self.add("orders", tr("Today's &orders"), self.orders_file)
        self.add("progress", tr("&Progress"), self.progress_file)
        self.tabs.addTab(self.changes, tr("&Changes"))
        self.tabs.addTab(self.table, tr("&Type or paste progress"))

    def _connect(self) -> None:
        self._timer.timeout.connect(self.review)
        later = (
            self.now.changed,
            self.freeze.changed,
            self.changes.overruled_changed,
            self.table.changed,
        )
        for signal in (*later, self.as_planned.toggled, self.follows_screen.toggled):
            signal.connect(lambda *_: self._timer.start())
        self.and_hand_out.clicked.connect(self._accept_and_hand_out)
        self.orders_file.picked.connect(self.take_orders)
        self.progress_file.picked.connect(self.take_progress)
        self.tabs.currentChanged.connect(lambda: self.tabs.currentWidget().setFocus())

    def _show(self) -> None:
        day = self.day
        self.complain(self._error)
        self.changes.empty_text = tr("Nothing has changed.") if day else ""
        self.changes.show_changes(day.changes if day else (), day.passed_over if day else ())
        if day is not None:
            self.table.show_day(day)
            self.confirm.setText(tr("Keep the plan") if day.is_quiet else tr_as("verb", "Replan"))
            self.and_hand_out.setText(
                tr("Keep it and &hand out") if day.is_quiet else tr("Replan and &hand out")
            )
        self.remark.setText(self._summary(day) if day else "")

    def _summary(self, day: Day) -> str:
        taken = Counter(change.group for change in day.changes if change.is_taken(self.changes.overruled))
        counts = [tr_count(*forms, taken[group]) for group, forms in ORDER_COUNTS.items() if taken[group]]
        sentences = [tr("Orders: {counts}.", counts=joined(counts))] if counts else []
        if reported := sum(report.has_begun or report.state == "not_started" for report in day.reports):
            sentences.append(
                tr_count(
                    "Progress is reported on {count} operation.",
                    "Progress is reported on {count} operations.",
                    reported,
                )
            )
        elif self.progress_file.paths:
            sentences.append(tr("No progress is marked in that file."))
        if day.is_quiet:
            sentences.append(tr("The plan can stay as it is."))
        elif not self.as_planned.isChecked():
            sentences.append(tr("Work that is not reported is planned again."))
        return " ".join(sentences)
