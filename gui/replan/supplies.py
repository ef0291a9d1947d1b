"""Dialogs for an absence, a late receipt and a stock count. Each ends in a new plan."""

from functools import partial

from msgspec.structs import replace
from PySide6.QtWidgets import QComboBox

from core.daily.morning import Day, News, start_day
from core.evaluate.settled import Settled
from core.io.time_words import TimeWords
from core.language import tr, tr_as
from core.model import ShopProblem
from core.model.limits import MAX_NUMBER
from core.model.time import DAY, WEEK, number_text
from core.replan import events
from core.replan.bringing_back import past_receipts, with_receipt_back
from core.replan.progress import now_of
from core.replan.stock_counts import stock_now
from gui.decimal_box import DecimalBox
from gui.messages import show_notice
from gui.replan.at_this_hour import replan, replan_day, shop_at_this_hour
from gui.replan.changing import day_until, present_shop
from gui.replan.forms import Form, MomentEdit
from gui.window.project_window import ProjectWindow


def absence(window: ProjectWindow) -> None:
    if (problem := shop_at_this_hour(window)) is None:
        return
    text = tr(
        "This is for people and for tools. Work that needs them waits, or goes to others who can do it."
    )
    form: Form[Day] = Form(window, tr("Someone is absent"), text, tr("Replan"))
    name = form.add("resource", tr("&Who"), QComboBox())
    shift = form.add("shift", tr("&Shift"), QComboBox())
    units = form.add("units", tr("&How many"), DecimalBox(decimals=0, maximum=MAX_NUMBER, value=1))
    units.setSpecialValueText(tr("All"))
    now = now_of(problem)
    since = form.add("from", tr_as("a time", "&From"), MomentEdit(problem, now))
    until = form.add("to", tr_as("a time", "&To"), MomentEdit(problem, _midnight_after(problem, now)))
    until.follow(since)

    def list_shifts(resource: str) -> None:
        crews = problem.resource_by_id[resource].staffing
        shift.clear()
        shift.addItem(tr("The first shift in that time"), None)
        for calendar in dict.fromkeys(crew.calendar for crew in crews if crew.calendar):
            shift.addItem(calendar, calendar)
        form.rows.setRowVisible(shift, len(crews) > 1)

    def away(shop: ShopProblem) -> ShopProblem:
        period = since.seconds(), until.seconds()
        return events.absence(shop, name.currentText(), *period, units.value() or None, shift.currentData())

    name.currentTextChanged.connect(list_shifts)
    name.addItems(list(problem.resource_by_id))
    replan_day(window, tr("Absence"), form.ask(lambda: day_until(window, now, events=away)))


def _midnight_after(problem: ShopProblem, now: int) -> int:
    start = problem.start
    past_midnight = now + start.hour * 3600 + start.minute * 60 + start.second if start else 0
    return now + DAY - past_midnight % DAY


def late_receipt(window: ProjectWindow) -> None:
    if (problem := present_shop(window)) is None:
        return
    words = TimeWords(problem.time_unit, problem.start)
    project, now = window.document.project, now_of(problem)
    receipts = [(material.id, each) for material in problem.materials for each in material.receipts]
    receipts += [
        (name, each) for name, each in past_receipts(project.history) if name in problem.material_by_id
    ]
    due = sorted(
        ((each, name) for name, each in receipts if each.at > now - WEEK), key=lambda pair: pair[0].at
    )
    if not due:
        show_notice(window, tr("No receipt is expected."), [tr("Add a receipt under Materials.")])
        return
    text = tr("Work that needs the material waits for it. The list also has the receipts of the last 7 days.")
    form: Form[Day] = Form(window, tr("Material comes late"), text, tr("Replan"))
    which = form.add("receipt", tr("&Receipt"), QComboBox())
    for receipt, name in due:
        amount, moment = number_text(receipt.quantity), words.clock_text(receipt.at)
        # Translators: an expected delivery, such as "Steel: 200, due Mon 1 Mar 08:00".
        which.addItem(
            tr("{material}: {quantity}, due {moment}", material=name, quantity=amount, moment=moment)
        )
    comes = form.add("comes", tr("&New date"), MomentEdit(problem, 0))
    quantity = form.add("quantity", tr("&Quantity"), DecimalBox(maximum=MAX_NUMBER))

    def suggest() -> None:
        receipt = due[which.currentIndex()][0]
        comes.set_seconds(max(receipt.at, now_of(problem)) + DAY)
        quantity.setValue(receipt.quantity)

    def read() -> Day:
        receipt, name = due[which.currentIndex()]
        amount = (
            None if quantity.value() == round(receipt.quantity, quantity.decimals()) else quantity.value()
        )
        late = partial(
            events.late_receipt, material=name, due=receipt.at, at=comes.seconds(), quantity=amount
        )
        shop, history = with_receipt_back(problem, project.history, name, receipt.at)
        until = problem.progress.frozen_until if problem.progress else None
        return start_day(
            replace(project, problem=shop, history=history), News(now, until, retires=False, events=late)
        )

    which.currentIndexChanged.connect(suggest)
    which.setCurrentIndex(next((at for at, (each, _) in enumerate(due) if each.at > now - DAY), 0))
    suggest()
    replan_day(window, tr("Late receipt"), form.ask(read))


def stock_count(window: ProjectWindow) -> None:
    if (problem := shop_at_this_hour(window)) is None:
        return
    reckoned = stock_now(problem, Settled(problem))
    text = tr("Enter what is on the shelf now. Do not count what running work has already taken.")
    form: Form[ShopProblem] = Form(window, tr("Stock count"), text, tr("Replan"))
    name = form.add("material", tr("&Material"), QComboBox())
    quantity = form.add("quantity", tr("&In stock"), DecimalBox(maximum=MAX_NUMBER))
    name.currentTextChanged.connect(lambda material: quantity.setValue(reckoned[material]))
    name.addItems(list(reckoned))
    replan(
        window,
        tr("Stock count"),
        form.ask(lambda: events.stock_count(problem, name.currentText(), quantity.value())),
    )
