"""Telling the program what has happened."""

from functools import partial

from msgspec.structs import replace
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QComboBox, QListWidget, QListWidgetItem

from core.daily.morning import Day
from core.language import marked, tr, tr_as
from core.model import InputError, Issue, ShopProblem
from core.model.limits import MAX_NUMBER
from core.model.routing import StepKey, step_name
from core.model.time import moment_text
from core.replan import events, progress
from core.replan.account.reports import FloorReport, State
from core.replan.account.tally import tally_of
from core.replan.bringing_back import latest_orders
from gui.decimal_box import DecimalBox
from gui.replan.at_this_hour import replan_day, shop_at_this_hour
from gui.replan.changing import day_until, likely_now, present_plan, present_shop, record
from gui.replan.forms import Form, MomentEdit
from gui.replan.freeze_edit import FreezeEdit
from gui.window.project_window import ProjectWindow

STATES: dict[State, str] = {
    "not_started": marked("Not started"),
    "running": marked("Running"),
    "stopped": marked("Stopped"),
    "done": marked("Done"),
}


def set_now(window: ProjectWindow, moment: int | None = None) -> None:
    if (problem := present_shop(window)) is None:
        return
    plan = present_plan(window)
    text = tr("Nothing new is planned before now, and work that has begun never moves.")
    # Translators: to set the time that the plan takes as "now". It does not mean "set at once".
    title = tr("Set now")
    form: Form[Day] = Form(window, title, text, title)
    now = form.add("now", tr("&Now"), MomentEdit(problem, likely_now(window) if moment is None else moment))
    frozen = form.add("freeze", tr("&Freeze for"), FreezeEdit(problem, now))
    went = form.add_tick(
        "as_planned", tr("&Assume that the work before now went as planned"), True, bool(plan)
    )

    def read() -> Day:
        until = frozen.until(now.seconds())
        return day_until(window, now.seconds(), frozen_until=until, as_planned=went.isChecked())

    record(window, title, form.ask(read))


def hold_orders(window: ProjectWindow) -> None:
    if (problem := shop_at_this_hour(window)) is None:
        return
    text = tr(
        "Tick the orders to put on hold. They are not planned, and their progress is kept. "
        "Clear the box of an order to plan it again."
    )
    form: Form[Day] = Form(window, tr("Orders on hold"), text, tr("Replan"))
    past = latest_orders(problem, window.document.project.history)
    held = [name for name, order in past.items() if order.is_on_hold]
    boxes, items = form.add("orders", tr("&Orders"), QListWidget()), {}
    for name in (*held, *problem.job_by_id):
        items[name] = QListWidgetItem(name, boxes)
        items[name].setCheckState(Qt.CheckState.Checked if name in held else Qt.CheckState.Unchecked)
    if selected := items.get((window.document.selected or ("",))[0]):
        boxes.setCurrentItem(selected)

    def read() -> Day:
        ticked = {name for name, item in items.items() if item.checkState() == Qt.CheckState.Checked}
        if ticked >= items.keys():
            raise InputError(
                Issue(tr("Orders"), tr("No order would be left to plan."), tr("Clear at least one box."))
            )
        return day_until(
            window,
            progress.now_of(problem),
            held=tuple(name for name in problem.job_by_id if name in ticked),
            released=tuple(name for name in held if name not in ticked),
        )

    replan_day(window, tr("Orders on hold"), form.ask(read))


def clear(window: ProjectWindow) -> None:
    problem = window.document.problem
    if isinstance(problem, ShopProblem):
        goals = (
            tuple(level for level in problem.objective if level != progress.CALM_LEVEL) or problem.objective
        )
        project, problem = (
            window.document.project,
            replace(problem, progress=None, previous=(), objective=goals),
        )
        project = replace(
            project, problem=problem, published=None, history=replace(project.history, planned=())
        )
        window.document.change(tr("Forget progress"), project, window.document.planned_problem)


def report_selected(window: ProjectWindow) -> None:
    document, problem = window.document, shop_at_this_hour(window)
    job, operation = document.selected or ("", None)
    steps = [step for step in problem.steps.get(job, ()) if step.operation.id == operation] if problem else []
    key = next((step.key for step in steps if document.selected_lot in (None, step.lot)), None)
    if problem is None or key is None or (day := _ask_report(window, problem, key)) is None:
        return
    is_open = key not in day.account.fact_by_key
    was_due = any(
        placed.key == key and placed.start < progress.now_of(day.account) for placed in present_plan(window)
    )
    has_work_left = any(change.group in ("left", "held") for change in day.changes)
    (replan_day if has_work_left or (is_open and was_due) else record)(window, tr("Report progress"), day)


def _ask_report(window: ProjectWindow, problem: ShopProblem, key: StepKey) -> Day | None:
    step, known, now = problem.step_by_key[key], problem.fact_by_key.get(key), progress.now_of(problem)
    planned = next((placed for placed in present_plan(window) if placed.key == key), None)
    shown, tally = known or planned, tally_of(problem, key)
    # Translators: {step} is an order's operation, such as "Order 'A', operation '20'".
    request = tr("{step}: enter what really happened.", step=step_name(key))
    clock = tr(
        "The time 'now' is {moment}. If you enter a later time here, 'now' moves to it.",
        moment=moment_text(now, problem.time_unit, problem.start),
    )
    text = "\n".join([request, tally.text, clock])
    form: Form[Day] = Form(window, tr("Report progress"), text, tr_as("verb", "Report"))
    state = form.add("state", tr("St&ate"), QComboBox())
    machine = form.add("machine", tr("&Machine"), QComboBox())
    for value, label in STATES.items():
        state.addItem(tr(label), value)
    machines = [option.machine for option in step.operation.options]
    machine.addItems(list(dict.fromkeys([*([shown.machine] if shown else []), *machines])))
    person = QComboBox()
    if choices := step.operation.choices_on(problem.machine_by_id[machine.currentText()]):
        form.add("with", tr("&Person or tool"), person).addItems(list(choices))
        person.setCurrentText((shown and shown.with_) or "")
    latest = likely_now(window) or (planned.end if planned else 0)  # With no now yet, the plan's times stand.
    start = form.add("start", tr("&Started"), MomentEdit(problem, min(latest, shown.start if shown else now)))
    last = known if known and known.end is not None else planned
    end = form.add("end", tr("&Ended"), MomentEdit(problem, min(latest, (last.end or 0) if last else now)))
    left = form.add("left", tr("&Quantity left"), DecimalBox(maximum=MAX_NUMBER))
    left.setSpecialValueText(tr("As calculated"))
    scrapped = form.add(
        "scrapped", tr("Total s&crapped"), DecimalBox(maximum=MAX_NUMBER, value=tally.scrapped)
    )
    scrapped.setToolTip(tr("What is scrapped is made again, from the first operation on."))
    rework = form.add("rework", tr("To be &reworked"), DecimalBox(maximum=MAX_NUMBER))
    rework.setToolTip(tr("These units go through this operation again."))
    # Translators: the machine that is to make the rest of the quantity.
    goes_to = form.add("goes_to", tr("The rest &goes to"), QComboBox())
    goes_to.addItems([tr("Any machine that can do it"), *machines])

    def enable() -> None:
        for field in (machine, person, start, scrapped):
            field.setEnabled(state.currentData() != "not_started")
        for field in (end, rework):
            field.setEnabled(state.currentData() == "done")
        left.setEnabled(state.currentData() in ("running", "stopped"))
        goes_to.setEnabled(state.currentData() == "stopped")

    def read() -> Day:
        report = FloorReport(key, state.currentData())
        if report.has_begun:
            report = replace(
                report,
                machine=machine.currentText(),
                with_=person.currentText() or None,
                start=start.seconds(),
                end=end.seconds() if end.isEnabled() else None,
                remaining=(left.value() or None) if left.isEnabled() else None,
                scrapped=scrapped.value(),
                rework=rework.value() if rework.isEnabled() else 0,
            )
        is_moved = goes_to.isEnabled() and goes_to.currentIndex() > 0
        move = partial(events.rest_moved, key=key, machine=goes_to.currentText()) if is_moved else None
        until = problem.progress.frozen_until if problem.progress else None
        moment = max(now, report.start or 0, report.end or 0)
        day = day_until(window, moment, frozen_until=until, typed=(report,), events=move)
        if day.passed_over:
            raise InputError(day.passed_over)
        return day

    state.currentIndexChanged.connect(enable)
    state.setCurrentIndex(state.findData("running" if known and known.end is None else "done"))
    return form.ask(read)
