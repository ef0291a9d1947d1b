"""The form in which the planner says which remedies are allowed, and what they cost."""

from typing import Any, NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHBoxLayout, QListWidgetItem, QWidget

from core.language import marked, tr
from core.model import ShopProblem
from core.model.remedy_terms import MOST, MOST_COST, RemedyTerms
from gui.decimal_box import DecimalBox
from gui.replan.forms import Form
from gui.tick_list import TickList

LIST_HEIGHT = 120
# Translators: in these texts, {number} is a field that the planner types in.
UP_TO_HOURS = marked("up to {number} h")
# Translators: "d" is days.
UP_TO_DAYS = marked("up to {number} d")


class _Row(NamedTuple):
    label: str
    limit: str  # A field of the terms, like `cost`.
    limit_text: str
    cost: str = ""
    cost_text: str = ""
    decimals: int = 0


# fmt: off
ROWS = (
    _Row(marked("Overtime after a shift"), "hours_after_shift", UP_TO_HOURS,
         "overtime_cost", marked("costs {number} per machine and hour"), decimals=1),
    _Row(marked("Extra shift on a Saturday"), "hours_on_saturday", UP_TO_HOURS, decimals=1),
    _Row(marked("Extra shift on a Sunday or holiday"), "hours_on_sunday", UP_TO_HOURS, decimals=1),
    _Row(marked("Extra people"), "extra_people", marked("up to {number} per shift"),
         "person_cost", marked("costs {number} per person and hour")),
    _Row(marked("Earlier delivery of material"), "days_earlier", UP_TO_DAYS,
         "delivery_cost", marked("costs {number} per delivery")),
    _Row(marked("Splitting an order into lots"), "most_lots", marked("up to {number}"),
         "split_cost", marked("costs {number} per extra lot")),
    _Row(marked("A later due date for one order"), "days_later", UP_TO_DAYS,
         "later_date_cost", marked("costs {number} each time")),
)
# fmt: on


def ask_for_terms(parent: QWidget, problem: ShopProblem, terms: RemedyTerms) -> RemedyTerms | None:
    explanation = tr("To forbid a remedy, set its limit to 0. The costs decide which advice comes first.")
    form: Form[RemedyTerms] = Form(
        parent, tr("Allowed remedies and costs"), explanation, tr("Use these settings")
    )
    boxes: dict[str, DecimalBox] = {}
    for row in ROWS:
        line = QHBoxLayout(form.add(f"{row.limit}_row", tr(row.label), QWidget()))
        line.setContentsMargins(0, 0, 0, 0)
        boxes[row.limit] = _number_in(row.limit_text, MOST[row.limit], row.decimals)
        line.addWidget(boxes[row.limit])
        if row.cost:
            boxes[row.cost] = _number_in(row.cost_text, MOST_COST, decimals=2)
        line.addWidget(boxes[row.cost] if row.cost else QWidget(), 1)
    limits = [boxes[row.limit] for row in ROWS]
    widest_limit = max(box.sizeHint().width() for box in limits)
    for key, box in boxes.items():
        # Left to itself, a field would shrink until the words after its number are hidden.
        box.setMinimumWidth(widest_limit if box in limits else box.sizeHint().width())
        box.setObjectName(key)
        box.setValue(getattr(terms, key))
    machines = form.add("machines", tr("Machines that may work overtime"), _machine_list(problem, terms))

    def read() -> RemedyTerms:
        values: dict[str, Any] = {
            key: box.value() if box.decimals() else round(box.value()) for key, box in boxes.items()
        }
        items = map(machines.item, range(machines.count()))
        barred = tuple(item.text() for item in items if item.checkState() != Qt.CheckState.Checked)
        return RemedyTerms(**values, no_overtime=barred)

    return form.ask(read, boxes[ROWS[0].limit])


def _number_in(text: str, most: float, decimals: int) -> DecimalBox:
    """A field that shows the marked text, with its value in the place of {number}."""
    before, _, after = tr(text).partition("{number}")
    return DecimalBox(prefix=before, suffix=after, maximum=most, decimals=decimals)


def _machine_list(problem: ShopProblem, terms: RemedyTerms) -> TickList:
    machines = TickList()
    machines.setMaximumHeight(LIST_HEIGHT)
    for machine in problem.machines:
        if not machine.unlimited:
            is_barred = machine.id in terms.no_overtime
            item = QListWidgetItem(machine.id, machines)
            item.setCheckState(Qt.CheckState.Unchecked if is_barred else Qt.CheckState.Checked)
    return machines
