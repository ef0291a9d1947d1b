"""The pins that the chart's menu offers: of an operation, a batch, a lot, an order or a machine."""

from collections.abc import Iterable

from PySide6.QtWidgets import QMenu

from core.language import tr
from gui.charts.gantt_chart import Target
from gui.charts.gestures.editing import PlanEditor
from gui.charts.plan_data import PlanData
from gui.charts.rows.bar_labels import lot_suffix


def pinnable(data: PlanData, bars: Iterable[int]) -> list[int]:
    """Work that has begun is a fact, and takes no pin."""
    return [bar for bar in bars if data.state[bar] not in ("done", "running")]


def add_pin_entries(menu: QMenu, data: PlanData, target: Target, editor: PlanEditor) -> None:
    def offer(pin: str, unpin: str, among: Iterable[int]) -> None:
        bars = pinnable(data, among)
        pinned = [bar for bar in bars if data.is_pinned[bar]]
        if len(pinned) < len(bars):
            menu.addAction(pin, lambda: editor.pin(data.placements[bar] for bar in bars))
        if pinned:
            menu.addAction(unpin, lambda: editor.unpin(map(data.key, pinned)))

    bar = None if target.job is None else data.find(target.job, target.operation, target.lot)
    if bar is not None and pinnable(data, [bar]):
        placed, batch = data.placements[bar], data.batch(bar)
        if len(batch) > 1:
            offer(tr("Pin the whole batch"), tr("Unpin the whole batch"), batch)
        name = f"{placed.job.replace('&', '&&')}{lot_suffix(data, bar)}"
        pin, pin_machine, unpin = _entries_for_one(name if len(batch) > 1 else "")
        menu.addAction(pin, lambda: editor.pin([placed]))
        menu.addAction(pin_machine, lambda: editor.pin([placed], with_start=False))
        if data.is_pinned[bar]:
            menu.addAction(unpin, lambda: editor.unpin([placed.key]))
    if target.job is not None:
        route = data.route(data.order_index[target.job])
        if bar is not None and lot_suffix(data, bar):
            lot = data.lot_number(bar)
            of_lot = (each for each in route if data.lot_number(each) == lot)
            offer(tr("Pin all of lot {lot}", lot=lot), tr("Unpin all of lot {lot}", lot=lot), of_lot)
        offer(tr("Pin the whole order"), tr("Unpin the whole order"), route)
    elif target.machine is not None:
        bars = data.on_machine[data.machine_index[target.machine]].tolist()
        offer(tr("Pin all work on this machine"), tr("Unpin all work on this machine"), bars)
    if data.is_pinned.any():
        pinned = data.is_pinned.nonzero()[0].tolist()
        menu.addAction(tr("Unpin everything"), lambda: editor.unpin(map(data.key, pinned)))
    menu.addSeparator()


def _entries_for_one(order: str) -> tuple[str, str, str]:
    """To pin an operation, to pin only its machine, and to unpin it. In a batch, they name its order."""
    if not order:
        return tr("Pin to this machine and time"), tr("Pin to this machine only"), tr("Unpin")
    return (
        tr("Pin {order} to this machine and time", order=order),
        tr("Pin {order} to this machine only", order=order),
        tr("Unpin {order}", order=order),
    )
