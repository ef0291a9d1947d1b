"""The chart's menu of the other people or tools that could do an operation."""

from functools import partial

from PySide6.QtWidgets import QMenu

from core.language import tr
from gui.charts.gantt_chart import Target
from gui.charts.gestures.editing import PlanEditor
from gui.charts.plan_data import PlanData

MOST_IN_THE_MENU = 4


def add_person_entries(menu: QMenu, data: PlanData, target: Target, editor: PlanEditor) -> None:
    bar = None if target.job is None else data.find(target.job, target.operation, target.lot)
    if bar is None or data.shop is None or data.state[bar]:
        return
    placed = data.placements[bar]
    step, machine = data.shop.step_by_key.get(placed.key), data.shop.machine_by_id.get(placed.machine)
    able = step.operation.choices_on(machine) if step and machine else ()
    others = [name for name in able if name != placed.with_]
    holder = menu.addMenu(tr("Give it to another person or tool")) if len(others) > MOST_IN_THE_MENU else menu
    for name in others:
        # Translators: In the menu of an operation.
        text = tr("Give it to {person_or_tool}", person_or_tool=name.replace("&", "&&"))
        holder.addAction(text, partial(editor.hand_over, placed.key, name))
