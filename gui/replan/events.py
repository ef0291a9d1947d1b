"""Dialogs for a breakdown, overtime and a new order. Each ends in a new plan."""

from collections.abc import Callable
from datetime import time
from functools import partial
from itertools import chain, count, pairwise
from typing import Any, cast

from msgspec.structs import replace
from PySide6.QtCore import QDate, Qt, QTime
from PySide6.QtWidgets import (
    QComboBox,
    QDateEdit,
    QLineEdit,
    QTimeEdit,
)

from core.daily.morning import Day, News, start_day
from core.io.time_words import TimeWords
from core.language import marked, tr, tr_as
from core.model import History, Job, Machine, Result, ShopProblem
from core.model.calendar import working_stretches
from core.model.time import DAY, SECONDS_PER, WEEK, to_datetime
from core.replan import events
from core.replan.account.reports import FloorReport
from core.replan.progress import freeze_later_on, now_of
from core.replan.rush_dates import due_as_planned
from core.replan.scenarios import completions_of
from gui.messages import show_notice
from gui.replan.at_this_hour import replan, replan_day, shop_at_this_hour
from gui.replan.changing import day_until, likely_now, present_plan, present_shop, when_planned
from gui.replan.forms import Form, MomentEdit, QuantityEdit, set_date_format
from gui.tick_list import TickList
from gui.window.project_window import ProjectWindow

USUAL_REPAIR = 4 * SECONDS_PER["h"]
USUAL_OVERTIME = 2 * SECONDS_PER["h"]
FEW_TICKS, MOST_TICKS_IN_VIEW = 3, 10


def machine_down(window: ProjectWindow, machine: str | None = None, moment: int | None = None) -> None:
    if (problem := present_shop(window)) is None:
        return
    plan, clock = present_plan(window), likely_now(window)
    begin = clock if moment is None else moment
    text = tr("Work that was planned on the machine in this time is planned again, on it or on another one.")
    form: Form[Day] = Form(window, tr("Machine down"), text, tr("Replan"))
    name = form.add("machine", tr("&Machine"), QComboBox())
    name.addItems(list(problem.machine_by_id))
    name.setCurrentText(machine or "")
    since = form.add("from", tr_as("a time", "&From"), MomentEdit(problem, begin))
    until = form.add("to", tr_as("a time", "&To"), MomentEdit(problem, begin + USUAL_REPAIR))
    until.follow(since)
    has_happened = form.add_tick(
        "has_happened",
        tr("It has &happened. Assume that all other work went as planned"),
        begin <= clock,
        bool(plan),
    )
    has_happened.setToolTip(
        tr("The time 'now' moves to the start of the breakdown. Do not tick this for a future stop.")
    )
    since.changed.connect(lambda: has_happened.setChecked(bool(plan) and since.seconds() <= clock))
    may_move = form.add_tick(
        "may_move", tr("The &running operation may be finished on another machine"), False
    )

    def read() -> Day:
        down = partial(
            events.machine_down, machine=name.currentText(), begin=since.seconds(), end=until.seconds()
        )
        now = max(clock, since.seconds()) if has_happened.isChecked() else now_of(problem)
        day = day_until(window, now, as_planned=has_happened.isChecked(), events=down)
        running = (
            f for f in day.account.fact_by_key.values() if f.end is None and f.machine == name.currentText()
        )
        if may_move.isChecked() and (stopped := tuple(FloorReport(fact.key, "stopped") for fact in running)):
            return start_day(
                day.project, News(now, freeze_later_on(problem, now), typed=stopped, retires=False)
            )
        return day

    replan_day(window, tr("Machine down"), form.ask(read))


def overtime(window: ProjectWindow) -> None:
    if (problem := present_shop(window)) is None:
        return
    names = [machine.id for machine in problem.machines if machine.calendar and not machine.unlimited]
    crews = [each.id for each in problem.resources if any(crew.calendar for crew in each.staffing)]
    if not (names or crews) or problem.start is None:
        show_notice(
            window,
            tr("Every machine already works all the time."),
            [tr("Overtime is for machines with shifts.")],
        )
        return
    free_from = _end_of_work(problem, likely_now(window))
    since, until = (to_datetime(free_from + offset, problem.start) for offset in (0, USUAL_OVERTIME))
    form: Form[ShopProblem] = Form(
        window, tr("Overtime"), tr("The ticked machines and people also work at this time."), tr("Replan")
    )
    day = form.add("day", tr("&Day"), QDateEdit(QDate(since.year, since.month, since.day)))
    day.setCalendarPopup(True)
    set_date_format(day, then="ddd")
    clocks = [
        form.add(key, label, QTimeEdit(QTime(at.hour, at.minute)))
        for key, label, at in (
            ("from", tr_as("a time", "&From"), since),
            ("to", tr_as("a time", "&To"), until),
        )
    ]
    for clock in clocks:
        clock.setDisplayFormat("HH:mm")
    machines, people = (
        _tick_list(form, "machines", tr("&Machines"), names),
        _tick_list(form, "people", tr("&People"), crews),
    )

    def read() -> ShopProblem:
        begin, end = (cast(time, clock.time().toPython()) for clock in clocks)
        period = events.period_on(problem, cast(Any, day.date().toPython()), begin, end)
        return events.overtime(problem, *period, machines(), people())

    replan(window, tr("Overtime"), form.ask(read))


def _tick_list(form: Form[Any], key: str, label: str, names: list[str]) -> Callable[[], list[str]]:
    """Returns a function that gives the ticked names. With no names there is no list."""
    if not names:
        return list
    boxes = form.add(key, label, TickList())
    boxes.addItems(names)
    boxes.setMaximumHeight(min(len(names), MOST_TICKS_IN_VIEW) * (boxes.fontMetrics().height() + 4) + 8)

    def tick_all(is_ticked: bool) -> None:
        for row in range(len(names)):
            boxes.item(row).setCheckState(Qt.CheckState.Checked if is_ticked else Qt.CheckState.Unchecked)

    tick_all(True)
    if len(names) > FEW_TICKS:
        form.add_tick(f"all_{key}", tr("All of them"), True).clicked.connect(tick_all)
    return lambda: [
        name for row, name in enumerate(names) if boxes.item(row).checkState() == Qt.CheckState.Checked
    ]


def _end_of_work(problem: ShopProblem, now: int) -> int:
    """The end of the working day, or of the next one, by the shop's own first calendar."""
    of_machines = (machine.calendar for machine in problem.machines if not machine.unlimited)
    crews = (crew.calendar for resource in problem.resources for crew in resource.staffing)
    calendar = next(filter(None, chain(of_machines, crews)))
    first = next(
        (each for each in problem.machines if each.calendar == calendar), Machine("", calendar=calendar)
    )
    shifts_only = replace(first, downtime=())
    stretches = working_stretches(problem, shifts_only, now + WEEK)
    pauses = ((end, begin - end) for (_, end), (begin, _) in pairwise(stretches))
    return next((end for end, length in pauses if end >= now and length >= USUAL_OVERTIME), now)


def rush_order(window: ProjectWindow) -> None:
    if (problem := shop_at_this_hour(window)) is None:
        return
    text = tr(
        "A rush order counts ten times as much as any other order. "
        "Other orders become late only if that lets it finish sooner."
    )
    form: Form[ShopProblem] = Form(window, tr("Rush order"), text, tr("Replan"))
    # Translators: the name that is suggested for a rush order.
    order = add_order_fields(form, problem, marked("Rush {number}"), window.document.project.history)
    at_once = form.add_tick("at_once", tr("As &soon as possible"), True)
    due = form.add("due", tr("&Due"), MomentEdit(problem, now_of(problem) + DAY))
    due.setEnabled(False)
    at_once.toggled.connect(due.setDisabled)
    rushed = form.ask(
        lambda: events.rush_order(problem, order(None if at_once.isChecked() else due.seconds()))
    )
    is_undated, before = at_once.isChecked(), window.document.result
    replan(window, tr("Rush order"), rushed)
    if rushed is not None:
        when_planned(window, lambda: _tell_of_rush_order(window, rushed.jobs[-1].id, before, is_undated))


def _tell_of_rush_order(window: ProjectWindow, name: str, before: Result | None, is_undated: bool) -> None:
    """One that is wanted as soon as possible first gets the date that its plan keeps."""
    from core.solvers.adjust import Adjusted
    from core.what_if.turns import changes_text
    from gui.charts.gestures.outcome_words import effect_text

    document = window.document
    problem, result = document.problem, document.result
    if not isinstance(problem, ShopProblem) or name not in problem.job_by_id or document.is_stale:
        return
    if result is None or not result.has_plan:
        return
    if is_undated and (dated := due_as_planned(problem, result, name))[0] is not problem:
        problem, result = dated
        document.set_plan(tr("Set the due date of the rush order"), result, problem)
    end, due = completions_of(result.operations)[name], problem.job_by_id[name].due
    when = TimeWords(problem.time_unit, problem.start).clock_text(end)
    if is_undated and due == end:
        sentences = [tr("{order} can be finished at {moment}, and is due then.", order=name, moment=when)]
    else:
        sentences = [tr("{order} can be finished at {moment}.", order=name, moment=when)]
    if before is not None and before.has_plan:
        sentences.append(effect_text(before, Adjusted(problem, result, 0)))
        sentences.append(changes_text(problem, before.operations, result.operations))
    document.select(name)
    window.announce(sentences[0])
    window.workspace.plan_view.say(" ".join(filter(None, sentences)))


def add_order_fields(
    form: Form[Any], problem: ShopProblem, name_pattern: str, history: History
) -> Callable[[int | None], Job]:
    """Returns a function from a due date to the order that was entered. `name_pattern` is a marked text."""
    taken = {*problem.job_by_id, *(order.job.id for order in history.orders)}
    names = (tr(name_pattern, number=number) for number in count(1))
    free_name = next(each for each in names if each not in taken)
    name = form.add("name", tr("&Order"), QLineEdit(free_name))
    products = [product.id for product in problem.products if product.operations]
    like = form.add("like", tr("&Product") if products else tr("Same &routing as"), QComboBox())
    like.addItems(products + [job.id for job in problem.jobs if job.operations and job.id not in products])
    quantity = form.add("quantity", tr("&Quantity"), QuantityEdit())

    def suggest_quantity() -> None:
        alike = (job.quantity for job in problem.jobs if like.currentText() in (job.product, job.id))
        quantity.setValue(next(alike, 1))

    like.currentIndexChanged.connect(suggest_quantity)
    suggest_quantity()
    return lambda due: events.new_order(
        problem, name.text().strip(), like.currentText(), quantity.value(), due
    )
