"""The rows of a chart, and the slot that each bar takes in them. Bars that overlap are stacked in lanes."""

import heapq
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from core.model.arrays import Flags, Floats, Ints
from core.model.calendar import without
from gui.charts.plan_data import PlanData


@dataclass(eq=False)
class Rows:
    """The arrays are by slot. A bar may have none, or several: one for each person that it needs."""

    names: Sequence[str]
    subjects: Sequence[int]  # Each row's machine, order, resource or material, by its place in the problem.
    bar: Ints
    row: Ints
    setup_start: Floats
    setup_end: Floats
    start: Floats
    end: Floats
    slot_of: Ints  # By bar: where it is shown first, or −1.
    stacked: Sequence[int] = ()  # The rows in which bars may overlap.
    is_changeover: Flags | None = None  # A setter's work.
    breaks: Sequence[Floats] = ()  # By row, when it does not work. Alike rows share one array.
    plots: Sequence["Plot"] = ()  # By row, in place of bars.
    usage: Sequence["Plot"] = ()  # By row of people or tools, for its note. It is not drawn.
    held_until: Floats | None = None  # Where machines stay occupied after their work.

    @property
    def until(self) -> Floats:
        """The last moment of which each slot shows anything."""
        return self.end if self.held_until is None else self.held_until

    @cached_property
    def lane(self) -> Ints:
        lanes = np.zeros(len(self.bar), dtype=np.int64)
        slots = np.flatnonzero(np.isin(self.row, self.stacked))
        slots = slots[np.lexsort((self.setup_start[slots], self.row[slots]))]
        for alike in np.split(slots, np.flatnonzero(np.diff(self.row[slots])) + 1):
            lanes[alike] = lanes_for(self.setup_start[alike].tolist(), self.end[alike].tolist())
        return lanes

    @cached_property
    def lanes(self) -> Ints:
        """By row."""
        counts = np.ones(len(self.names), dtype=np.int64)
        above = np.flatnonzero(self.lane)
        np.maximum.at(counts, self.row[above], self.lane[above] + 1)
        return counts


@dataclass(frozen=True, eq=False)
class Plot:
    """An amount over time. Each value holds from its moment until the next."""

    moments: Floats
    values: Floats
    available: Floats | None = None  # Of a resource. Without it, the values are a stock.
    can_buy_from: float = np.inf  # Until then, a stock below zero breaks a rule.

    @cached_property
    def extent(self) -> tuple[float, float]:
        highest = max(self.values.max(), 0 if self.available is None else self.available.max())
        lowest = min(self.values.min(), 0)
        return float(lowest), float(highest if highest > lowest else 1)

    def place_at(self, moment: float) -> int | None:
        place = int(np.searchsorted(self.moments, moment, "right")) - 1
        return None if place < 0 else place


def lanes_for(begins: Sequence[float], ends: Sequence[float]) -> list[int]:
    """The first free lane for each period. They come earliest first."""
    busy: list[tuple[float, int]] = []
    free: list[int] = []
    lanes = []
    for begin, end in zip(begins, ends, strict=True):
        while busy and busy[0][0] <= begin:
            heapq.heappush(free, heapq.heappop(busy)[1])
        lanes.append(heapq.heappop(free) if free else len(busy))
        heapq.heappush(busy, (end, lanes[-1]))
    return lanes


def machine_rows(data: PlanData) -> Rows:
    """A batch is one bar."""
    bars = np.flatnonzero(data.is_head)
    slot_of = np.searchsorted(bars, data.batch_head)
    rows = _rows(data, data.machines, range(len(data.machines)), bars, data.machine[bars], slot_of)
    rows.stacked = np.flatnonzero(data.is_outside).tolist()
    rows.breaks = [clock.breaks for clock in data.machine_clocks]
    rows.held_until = data.rules.held_until[bars] if data.rules.has_holds else None
    return rows


def order_rows(data: PlanData) -> Rows:
    """Finished orders have no row. Where lots or operations run side by side, the row has lanes."""
    orders = np.flatnonzero(data.is_open) if data.is_open.any() else np.arange(len(data.orders))
    bars = np.flatnonzero(np.isin(data.order, orders))
    slot_of = np.full(len(data.order), -1)
    slot_of[bars] = np.arange(len(bars))
    names = [data.orders[order] for order in orders.tolist()]
    rows = _rows(data, names, orders.tolist(), bars, np.searchsorted(orders, data.order[bars]), slot_of)
    slots = np.lexsort((rows.start, rows.row))
    overlaps = (np.diff(rows.row[slots]) == 0) & (rows.start[slots[1:]] < rows.end[slots[:-1]])
    rows.stacked = np.unique(rows.row[slots[1:][overlaps]]).tolist()
    rows.breaks = [data.clocks.common_breaks] * len(names) if data.shop else ()
    return rows


def own_pauses(data: PlanData, rows: Rows) -> tuple[Ints, Floats]:
    slots, periods = [], []
    if data.shop is not None and any(resource.staffing for resource in data.shop.resources):
        is_paused = (data.end - data.start > data.work)[rows.bar] & (rows.end == data.end[rows.bar])
        for slot in np.flatnonzero(is_paused).tolist():
            begin, end, shared = rows.start[slot], rows.end[slot], rows.breaks[rows.row[slot]]
            own = data.work_clocks.at(rows.bar[slot]).breaks
            own, shared = (each[(each[:, 1] > begin) & (each[:, 0] < end)].tolist() for each in (own, shared))
            pauses = np.clip(without(own, shared), begin, end).tolist()
            slots += [slot] * len(pauses)
            periods += pauses
    return np.array(slots, dtype=np.int64), np.array(periods, dtype=float).reshape(-1, 2)


def _rows(
    data: PlanData, names: Sequence[str], subjects: Sequence[int], bars: Ints, row: Ints, slot_of: Ints
) -> Rows:
    times = (each[bars] for each in (data.setup_start, data.setup_end, data.start, data.end))
    setup_start, setup_end, start, end = times
    return Rows(names, subjects, bars, row, setup_start, setup_end, start, end, slot_of)
