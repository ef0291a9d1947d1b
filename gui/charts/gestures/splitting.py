"""Split on the chart: the menu's entries, and the dialog in which the planner chooses the parts."""

from functools import partial

from PySide6.QtWidgets import QComboBox, QHBoxLayout, QMenu, QSpinBox, QWidget

from core.editing.splitting import split, why_not_split, why_not_unsplit
from core.language import marked, tr, tr_as
from core.model import ShopProblem
from core.model.time import number_text
from gui.charts.facts.describe import bar_title
from gui.charts.gantt_chart import Target
from gui.charts.gestures.editing import PlanEditor
from gui.charts.plan_data import PlanData
from gui.replan.forms import Form, QuantityEdit

MOST_PARTS = 8
EXPLANATION = marked(
    "The quantity of {operation} is {quantity}. Each part starts as soon as it can on its machine, and needs "
    "its own set-up. The order's next operation waits for all parts."
)


def add_split_entries(
    menu: QMenu, data: PlanData, target: Target, editor: PlanEditor, parent: QWidget
) -> None:
    bar = None if target.job is None else data.find(target.job, target.operation, target.lot)
    if bar is None or data.shop is None or data.state[bar] or data.steps[bar] is None:
        return
    key = data.key(bar)
    if not why_not_split(data.shop, key):
        menu.addAction(tr("Split into parts…"), partial(_ask_for_parts, parent, data, bar, editor))
    if not why_not_unsplit(data.shop, key):
        menu.addAction(tr("Join the parts again"), partial(editor.join_parts, key))


def _ask_for_parts(parent: QWidget, data: PlanData, bar: int, editor: PlanEditor) -> None:
    form = SplitForm(parent, data, bar)
    if (problem := form.ask(form.split_problem, form.quantities[0])) is not None:
        editor.take_parts(data.key(bar), problem, [box.currentText() for box in form.machines[: form.parts]])


class SplitForm(Form[ShopProblem]):
    """The last part takes what the others leave."""

    def __init__(self, parent: QWidget, data: PlanData, bar: int) -> None:
        step = data.steps[bar]
        assert data.shop is not None and step is not None
        text = tr(EXPLANATION, operation=bar_title(data, bar), quantity=number_text(step.quantity))
        super().__init__(parent, tr("Split into parts"), text, tr_as("verb", "Split"))
        self._problem, self._key, self._total = data.shop, step.key, step.quantity
        self._is_whole = float(step.quantity).is_integer()
        most = min(MOST_PARTS, int(step.quantity)) if self._is_whole else MOST_PARTS
        self._count = self.add("count", tr("&Parts"), QSpinBox(minimum=2, maximum=most))
        self.quantities: list[QuantityEdit] = []
        self.machines: list[QComboBox] = []
        names = _likely_machines(data, bar)
        for number in range(most):
            self._add_part(number, names, names[0 if data.rules.tools(bar) else number % len(names)])
        self._count.valueChanged.connect(self._share_equally)
        self._share_equally()

    @property
    def parts(self) -> int:
        return self._count.value()

    def split_problem(self) -> ShopProblem:
        """Raises `InputError`."""
        chosen = [field.value() for field in self.quantities[: self.parts - 1]]
        return split(self._problem, self._key, [*chosen, self._total - sum(chosen)])

    def _add_part(self, number: int, names: list[str], likely: str) -> None:
        quantity, machine, row = QuantityEdit(), QComboBox(), QWidget()
        quantity.setObjectName(f"quantity_{number + 1}")
        quantity.setMaximum(self._total)
        quantity.valueChanged.connect(self._show_rest)
        machine.setObjectName(f"machine_{number + 1}")
        machine.addItems(names)
        machine.setCurrentText(likely)
        layout = QHBoxLayout(row)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(quantity, 1)
        layout.addWidget(machine, 1)
        self.quantities.append(quantity)
        self.machines.append(machine)
        self.add(f"part_{number + 1}", tr("Part {part}", part=number + 1), row)

    def _share_equally(self) -> None:
        share = self._total // self.parts if self._is_whole else self._total / self.parts
        for number, field in enumerate(self.quantities):
            self.rows.setRowVisible(number + 1, number < self.parts)
            field.setEnabled(number < self.parts - 1)
            field.setValue(share)
        self._show_rest()
        self.adjustSize()

    def _show_rest(self) -> None:
        *chosen, last = self.quantities[: self.parts]
        last.setValue(self._total - sum(field.value() for field in chosen))


def _likely_machines(data: PlanData, bar: int) -> list[str]:
    """Its own, and then the others by how little work they have while it runs."""
    step, own = data.steps[bar], data.machines[data.machine[bar]]
    overlap = (data.end.clip(max=data.end[bar]) - data.start.clip(min=data.start[bar])).clip(min=0)
    taken = data.by_machine(overlap)
    others = [option.machine for option in step.operation.options if option.machine != own] if step else []
    return [own, *sorted(others, key=lambda name: taken[data.machine_index[name]])]
