"""What is written on a bar, in several lengths: the chart takes the longest that fits."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from core.language import joined, tr, tr_count
from core.model import Step
from core.model.time import number_text
from gui.charts.plan_data import PlanData
from gui.wording import percent_text

LEAST_TAIL = 3  # The floor calls WO-24107 "107".


class Label(NamedTuple):
    """Each line is given longest first."""

    names: tuple[str, ...]
    lines: tuple[tuple[str, ...], ...] = ()
    quantity: str = ""  # For a bar too narrow for any of the lines.


class Shortener:
    """For a narrow bar: a name without what all names begin with."""

    def __init__(self, names: Sequence[str]) -> None:
        first, last = min(names, default=""), max(names, default="")
        shared = next(
            (at for at, (one, other) in enumerate(zip(first, last, strict=False)) if one != other), len(first)
        )
        letters, shortest = re.match(r"[^\W\d_]+[-_ /#.]+", first[:shared]), min(map(len, names), default=0)
        cut, tail = (
            letters.end() if letters and letters.end() < shortest else 0,
            min(shared, shortest - LEAST_TAIL),
        )
        if tail > cut and all(name[tail:].isdigit() for name in names):
            cut = tail
        self._cuts = sorted({0, cut})

    def __call__(self, name: str, suffix: str = "") -> tuple[str, ...]:
        return tuple(name[cut:] + suffix for cut in self._cuts)


def step_suffix(step: Step | None) -> str:
    """Its lot. An order of one lot needs no number."""
    return f"/{step.lot_number}" if step and step.lot_number and step.quantity != step.job.quantity else ""


def lot_suffix(data: PlanData, bar: int) -> str:
    return step_suffix(data.steps[bar]) if data.lots[bar] else ""


def made_texts(data: PlanData, bar: int) -> tuple[tuple[str, ...], str]:
    """The product with its quantity, and the quantity alone. Nothing for an order that has neither."""
    if data.shop is None:
        return (data.operation_text(bar),), ""
    job, step = data.shop.jobs[data.order[bar]], data.steps[bar] if data.lots[bar] else None
    quantity = number_text(step.quantity if step else job.quantity)
    alone = f"×{quantity}" if job.quantity != 1 else ""
    if step and step.part:
        return (joined([tr("part {part}", part=step.part), f"×{quantity}"]), f"×{quantity}"), alone
    if job.product and job.product != job.id:
        return (f"{quantity} × {job.product}", job.product), alone
    return (alone,) if alone else (), alone


def batch_label(data: PlanData, bars: Sequence[int]) -> Label:
    count = len(bars)
    if len(set(data.order[list(bars)].tolist())) == count:
        title = tr_count("Batch of {count} order", "Batch of {count} orders", count)
        shorter = tr_count("{count} order", "{count} orders", count)
    else:
        title = tr_count("Batch of {count} lot", "Batch of {count} lots", count)
        shorter = tr_count("{count} lot", "{count} lots", count)
    family, fullness = batch_family(data, bars[0]), fullness_text(batch_share(data, bars))
    return Label((title, shorter, f"{count}×"), ((joined(filter(None, [family, fullness])), family),))


def fullness_text(share: float) -> str:
    # Translators: How full a batch is, such as "80 % full".
    return tr("{percent} full", percent=percent_text(share))


def batch_family(data: PlanData, bar: int) -> str:
    step = data.steps[bar]
    return step.state.family or "" if step else ""


def batch_load(data: PlanData, bars: Sequence[int]) -> float:
    return sum(step.load for bar in bars if (step := data.steps[bar]))


def batch_share(data: PlanData, bars: Sequence[int]) -> float:
    assert data.shop is not None
    return batch_load(data, bars) / (data.shop.machines[data.machine[bars[0]]].batch_capacity or 1)
