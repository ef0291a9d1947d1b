"""Rows for people, tools and materials, from the checker's own counts."""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from core.evaluate.staffing import Hold, holds_by_resource, usage
from gui.charts.plan_data import PlanData
from gui.charts.rows.slots import Plot, Rows


class _Use(NamedTuple):
    """By resource."""

    names: list[str]
    holds: list[list[Hold]]
    plots: list[Plot]


def person_rows(data: PlanData) -> Rows:
    """What each resource works on. A crew has a lane for each operation that it minds at once."""
    use, bar_of = _use(data), {placed.key: bar for bar, placed in enumerate(data.placements)}
    held = (
        (hold.is_changeover, bar_of[hold.visit.step.key], row)
        for row, holds in enumerate(use.holds)
        for hold in holds
    )
    changeovers, bars, row = np.array(sorted(set(held)), dtype=np.int64).reshape(-1, 3).T
    is_changeover = changeovers > 0
    start = np.where(is_changeover, data.setup_start[bars], data.start[bars])
    end = np.where(is_changeover, data.setup_end[bars], data.end[bars])
    slot_of, (shown, firsts) = np.full(len(data.order), -1), np.unique(bars, return_index=True)
    slot_of[shown] = firsts
    everyone = range(len(use.names))
    is_mounted = np.array([each.mounted for each in data.shop.resources] if data.shop else [], dtype=bool)
    taken = np.where(is_mounted[row], data.setup_start[bars], start)  # A mould is held while it is set up.
    set_up = np.where(is_mounted[row], data.setup_end[bars], start)
    rows = Rows(use.names, everyone, bars, row, taken, set_up, start, end, slot_of, everyone, is_changeover)
    rows.breaks = [_off_duty(data, plot) for plot in use.plots]
    rows.usage = use.plots
    return rows


def staffing_rows(data: PlanData) -> Rows:
    use = _use(data)
    return _plot_rows(data, use.names, use.plots)


def stock_rows(data: PlanData) -> Rows:
    materials, stocks, plots = data.shop.materials if data.shop else (), data.layout.stocks, []
    for material in materials:
        moments, levels = np.array(stocks.levels(material.id), dtype=float).T
        can_buy_from = stocks.can_buy_from(material)
        plots.append(Plot(moments, levels, None, np.inf if can_buy_from is None else can_buy_from))
    return _plot_rows(data, [material.id for material in materials], plots)


@lru_cache(maxsize=2)
def _use(data: PlanData) -> _Use:
    resources, layout = data.shop.resources if data.shop else (), data.layout
    holds, plots = holds_by_resource(layout.floor, layout.visits), []
    for resource in resources:
        steps = np.array(usage(layout.floor, resource, holds[resource.id], data.horizon), dtype=float)
        plots.append(Plot(*steps.T))
    return _Use(list(holds), list(holds.values()), plots)


def _plot_rows(data: PlanData, names: Sequence[str], plots: list[Plot]) -> Rows:
    none, never = np.zeros(0, dtype=np.int64), np.zeros(0)
    slot_of = np.full(len(data.order), -1)
    return Rows(names, range(len(names)), none, none, never, never, never, never, slot_of, plots=plots)


def _off_duty(data: PlanData, plot: Plot) -> np.ndarray:
    periods = np.column_stack((plot.moments, np.r_[plot.moments[1:], data.horizon]))
    return periods[plot.available == 0]
