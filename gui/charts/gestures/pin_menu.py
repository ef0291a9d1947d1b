"""The pins that the chart's menu offers: of an operation, a batch, a lot, an order or a machine."""

from collections.abc import Iterable

from PySide6.QtWidgets import QMenu

from gui.charts.gantt_chart import Target
from gui.charts.gestures.editing import PlanEditor
from gui.charts.plan_data import PlanData
from gui.charts.rows.bar_labels import lot_suffix


def pinnable(data: PlanData, bars: Iterable[int]) -> list[int]:
    """Work that has begun is a fact, and takes no pin."""
    return [bar for bar in bars if data.state[bar] not in ("done", "running")]


def add_pin_entries(menu: QMenu, data: PlanData, target: Target, editor: PlanEditor) -> None:
    def offer(what: str, among: Iterable[int]) -> None:
        bars = pinnable(data, among)
        pinned = [bar for bar in bars if data.is_pinned[bar]]
        if len(pinned) < len(bars):
            menu.addAction(f"Pin {what}", lambda: editor.pin(data.placements[bar] for bar in bars))
        if pinned:
            menu.addAction(f"Unpin {what}", lambda: editor.unpin(map(data.key, pinned)))

    bar = None if target.job is None else data.find(target.job, target.operation, target.lot)
    if bar is not None and pinnable(data, [bar]):
        placed, batch = data.placements[bar], data.batch(bar)
        if len(batch) > 1:
            offer("the whole batch", batch)
        which = f" {placed.job.replace('&', '&&')}{lot_suffix(data, bar)}" if len(batch) > 1 else ""
        menu.addAction(f"Pin{which} to this machine and time", lambda: editor.pin([placed]))
        menu.addAction(f"Pin{which} to this machine only", lambda: editor.pin([placed], with_start=False))
        if data.is_pinned[bar]:
            menu.addAction(f"Unpin{which}", lambda: editor.unpin([placed.key]))
    if target.job is not None:
        route = data.route(data.order_index[target.job])
        if bar is not None and lot_suffix(data, bar):
            lot = data.lot_number(bar)
            offer(f"all of lot {lot}", (each for each in route if data.lot_number(each) == lot))
        offer("the whole order", route)
    elif target.machine is not None:
        offer("all work on this machine", data.on_machine[data.machine_index[target.machine]].tolist())
    if data.is_pinned.any():
        pinned = data.is_pinned.nonzero()[0].tolist()
        menu.addAction("Unpin everything", lambda: editor.unpin(map(data.key, pinned)))
    menu.addSeparator()
