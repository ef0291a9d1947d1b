"""What needs the planner's attention, with a button to deal with it.

It lies in the toolbar's spare room, so that no chart or table moves when it comes or goes.
"""

import html
from bisect import bisect_left
from typing import NamedTuple

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QHBoxLayout, QLabel, QPushButton, QSizePolicy, QWidget

from core.io.plan_words import status_text
from core.language import joined, tr, tr_as
from core.model import Problem, ShopProblem
from core.replan.bringing_back import latest_orders
from core.replan.lapse_words import lapse_lines
from core.solvers.bounds.shortfalls import tells_of_shortfall
from gui.day.notices import floor_has_older_plan, new_day_text
from gui.project.session import Session
from gui.theme import warning_background

LONGEST_NOTICE = 1000


class Notice(NamedTuple):
    text: str
    button: str = ""
    action: str = ""  # The key of the action that the button triggers.


def notice_for(session: Session) -> Notice | None:
    """The most pressing one."""
    document, result = session.document, session.document.result
    if session.is_outdated:
        text = tr("The file has been changed by someone else, or by another program.")
        return Notice(text, tr("Reload"), "reload")
    if document.is_solving:
        return None
    is_shop = isinstance(document.problem, ShopProblem)
    why = (tr("Find out why"), "why_no_plan") if is_shop else ()
    if session.runner.trouble:
        has_valid_plan = result is not None and result.has_plan and not document.is_stale
        has_valid_plan &= not (
            session.runner.found_no_plan and result is not None and result.broken_rules != ()
        )
        why = (tr("What can be done?"), "why_no_plan") if tells_of_shortfall(session.runner.trouble) else why
        return Notice(
            session.runner.trouble, *((tr("Plan again"), "plan") if has_valid_plan or not why else why)
        )
    if document.project.result is not None and result is None:
        return Notice(
            tr("To see the saved plan, first correct the issues in the data."), tr("Show issues"), "issues"
        )
    if text := new_day_text(document):
        return Notice(text, tr("Start the day"), "start_day")
    if document.is_stale:
        return Notice(
            tr("This plan is out of date: the data has changed since it was made."), tr("Plan again"), "plan"
        )
    if result is not None and result.broken_rules and getattr(document.problem, "progress", None):
        text = tr("The plan no longer fits what has happened.")
        return Notice(f"{text} {result.broken_rules[0]}", tr_as("verb", "Replan"), "plan")
    if result is not None and result.broken_rules:
        text = f"{status_text(result)} {result.broken_rules[0]}"
        return Notice(text, tr("Show all"), "broken_rules")
    if result is not None and tells_of_shortfall(result.message):
        return Notice(result.message, tr("What can be done?"), "why_no_plan")
    if result is not None and result.status == "infeasible":
        return Notice(result.message, *why)
    if floor_has_older_plan(document):
        return Notice(tr("The shop floor has an older plan than this one."), tr("Hand out"), "hand_out")
    if isinstance(document.problem, ShopProblem):
        if document.problem.lapsed:
            return Notice(" ".join(lapse_lines(document.problem)))
        past = latest_orders(document.problem, document.project.history)
        if held := joined(name for name, order in past.items() if order.is_on_hold):
            return Notice(
                tr("These orders are on hold, and are not planned: {orders}.", orders=held),
                tr("Orders on hold"),
                "hold",
            )
    if _has_only_unused_shifts(document.problem):
        return Notice(
            tr("No machine uses the shifts yet. Choose each machine's calendar on the page 'Machines'.")
        )
    return None


def _has_only_unused_shifts(problem: Problem) -> bool:
    return (
        isinstance(problem, ShopProblem)
        and bool(problem.machines)
        and any(calendar.shifts for calendar in problem.calendars)
        and not any(machine.calendar for machine in problem.machines)
        and not any(crew.calendar for resource in problem.resources for crew in resource.staffing)
    )


class _FittedLabel(QLabel):
    """Shows as much of its text as it has room for. Not every language has spaces to cut at."""

    def hasHeightForWidth(self) -> bool:
        return False  # Or the toolbar would grow to hold all of it.

    def paintEvent(self, event: QPaintEvent) -> None:
        flags, room = Qt.TextFlag.TextWordWrap | Qt.AlignmentFlag.AlignVCenter, self.rect()

        def is_too_long(text: str) -> bool:
            return self.fontMetrics().boundingRect(room, flags, text).height() > room.height()

        whole = text = self.text()
        if is_too_long(whole):
            too_many = bisect_left(range(len(whole)), True, key=lambda end: is_too_long(f"{whole[:end]}…"))
            text = f"{whole[: max(too_many - 1, 0)].rstrip()}…"
        with QPainter(self) as painter:
            painter.drawText(room, flags, text)


class Banner(QWidget):
    action_wanted = Signal(str)

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.notice: Notice | None = None
        self.label = _FittedLabel(textFormat=Qt.TextFormat.PlainText, wordWrap=True)
        self.label.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        self.button = QPushButton()
        self.button.clicked.connect(self._act)
        row = QHBoxLayout(self)
        row.setContentsMargins(10, 0, 4, 0)
        row.addWidget(self.label, 1)
        row.addWidget(self.button)
        self.hide()

    def show_notice(self, notice: Notice | None) -> None:
        self.notice = notice
        if notice is not None:
            is_long = len(notice.text) > LONGEST_NOTICE
            self.label.setText(f"{notice.text[:LONGEST_NOTICE]}…" if is_long else notice.text)
            self.label.setToolTip(f"<p>{html.escape(self.label.text())}</p>")
            self.button.setText(notice.button)
            self.button.setVisible(bool(notice.button))
        self.setVisible(notice is not None)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), warning_background(self.palette()))

    def _act(self) -> None:
        if self.notice is not None:
            self.action_wanted.emit(self.notice.action)
