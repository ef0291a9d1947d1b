"""The figure under each row's name."""

import numpy as np

from core.language import format_number, tr, tr_count
from core.model.time import SECONDS_PER, duration_text, number_text
from gui.charts.facts import figures
from gui.charts.facts.describe import late_text
from gui.charts.plan_data import PlanData
from gui.charts.rows.slots import Plot, Rows
from gui.wording import percent_text

WIDE_NUMBER = 888.8


def order_note(data: PlanData, order: int) -> str:
    if not data.order_is_late[order]:
        return data.products[order]
    return late_text(data.column_text([np.nanmax(data.delay)])(data.delay[order]))


def machine_notes(data: PlanData, rows: Rows, explain: str) -> list[str]:
    if explain == "late_work":
        late = np.bincount(data.machine, figures.late_work(data), len(data.machines)).astype(float)
        notes = [_late_work_note(text) for text in map(data.column_text(late), late.tolist())]
    elif explain == "cost":
        notes = [_cost_note(cost) for cost in data.by_machine(figures.operating_cost(data))]
    else:
        load = figures.machine_load(data)
        notes = _runs(data, load) if explain == "runs" else list(map(_busy_note, load.share))
        for machine in np.flatnonzero(data.is_outside).tolist():
            notes[machine] = _at_once_note(rows.lanes[machine])
    return [note if len(bars) else _unused_note() for note, bars in zip(notes, data.on_machine, strict=True)]


def supply_notes(data: PlanData, rows: Rows) -> list[str]:
    """For rows of people, tools or materials."""
    return [
        _stock_note(plot) if plot.available is None else _use_note(data, plot)
        for plot in rows.plots or rows.usage
    ]


def usual_note(by_order: bool) -> str:
    """A wide note of the kind that stands beside a row's name, to measure the room that it needs."""
    return late_text(duration_text(WIDE_NUMBER * SECONDS_PER["h"], "h")) if by_order else _busy_note(1)


def widest_notes(data: PlanData) -> list[str]:
    """A wide note of each kind, any of which may stand under a row's name."""
    length = duration_text(WIDE_NUMBER * SECONDS_PER[data.unit], data.unit)
    return [_runs_note(length, 1), _late_work_note(length), _at_once_note(88), _cost_note(88_888)]


def _runs(data: PlanData, load: figures.Load) -> list[str]:
    busy = load.work + load.changeover
    counts = np.bincount(figures.unbroken_runs(data)[0], minlength=len(busy)).tolist()
    return list(map(_runs_note, map(data.column_text(busy), busy.tolist()), counts))


def _runs_note(duration: str, count: int) -> str:
    # Translators: Under a machine's name; little room. A run is work with no idle time in it.
    return tr_count("{duration} in {count} run", "{duration} in {count} runs", count, duration=duration)


def _late_work_note(duration: str) -> str:
    # Translators: Under a machine's name; little room. This much of its work is after the due dates.
    return tr("{duration} done late", duration=duration)


def _cost_note(cost: float) -> str:
    # Translators: Under a machine's name; little room.
    return tr("cost {amount}", amount=number_text(cost))


def _busy_note(share: float) -> str:
    # Translators: Beside the name of a machine or a person; little room. Such as "85 % busy".
    return tr("{percent} busy", percent=percent_text(share))


def _at_once_note(count: int) -> str:
    # Translators: Under a supplier's name; little room. It has this many operations at the same time.
    return tr("up to {number} at once", number=format_number(count))


def _unused_note() -> str:
    # Translators: Beside the name of a machine or a person that has no work; little room.
    return tr("not used")


def _use_note(data: PlanData, plot: Plot) -> str:
    """From now to the plan's finish."""
    assert plot.available is not None
    lengths = np.diff(np.clip(np.r_[plot.moments, np.inf], min(data.now, data.finish), data.finish))
    needed, available = plot.values @ lengths, plot.available @ lengths
    return _busy_note(needed / available) if needed and available else _unused_note()


def _stock_note(plot: Plot) -> str:
    if (short := -plot.values[plot.moments < plot.can_buy_from].min(initial=0)) > 0:
        # Translators: Under a material's name; little room. This much is missing.
        return tr("{quantity} short", quantity=number_text(short))
    if (lowest := plot.values.min()) < 0:
        # Translators: Under a material's name; little room.
        return tr("{quantity} to buy", quantity=number_text(-lowest))
    # Translators: Under a material's name; little room. Its lowest stock in the plan.
    return tr("lowest {quantity}", quantity=number_text(lowest))
