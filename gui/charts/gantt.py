"""What a Gantt chart shows of a plan: its rows, its colours, and the view that explains its goal."""

from collections import defaultdict
from dataclasses import dataclass, field
from functools import cached_property
from itertools import compress
from typing import NamedTuple

import numpy as np

from core.io.natural_order import in_natural_order
from core.io.palette import BAR_COLOURS, MIXED, NO_COLOUR, assign_colours, families_to_colour, usual_colouring
from core.language import ENGLISH, Language, current_language, in_language, joined, marked, tr
from core.model import Problem, ShopProblem, StepKey
from core.model.arrays import Flags, Floats, Ints
from core.model.pieces import part_of, piece_text
from gui.charts.facts import figures
from gui.charts.facts.own_columns import BarTexts, own_column
from gui.charts.plan_data import PlanData
from gui.charts.rows.bar_labels import (
    Label,
    Shortener,
    batch_family,
    batch_label,
    lot_suffix,
    made_texts,
)
from gui.charts.rows.notes import machine_notes, order_note, supply_notes
from gui.charts.rows.slots import machine_rows, order_rows, own_pauses
from gui.charts.rows.supplies import person_rows, staffing_rows, stock_rows
from gui.charts.time_scale import UNFOLDED, TimeScale, closed_in_all

EXPLANATIONS = {
    "load": marked("Show: machine load"),
    "packages": marked("Show: package spread"),
    "late_work": marked("Show: work done late"),
    # Translators: A run is a machine's work with no idle time in it.
    "runs": marked("Show: unbroken runs"),
    # Translators: A skip is an operation that need not be done, because of the machine chosen before it.
    "cost": marked("Show: cost and skips"),
}
ROWS = {
    "machine": machine_rows,
    "order": order_rows,
    "person": person_rows,
    "staffing": staffing_rows,
    "stock": stock_rows,
}
COLOURS = ("order", "product", "family", "package")
OWN_COLUMN = "column:"
MOST_BRACKET_LANES = 6
_EXPLAINED_BY = {"package_spread": "packages", "weighted_late_work": "late_work", "operating_cost": "cost"}


class ChartOptions(NamedTuple):
    rows: str = "machine"  # One of `ROWS`.
    colour_by: str = "order"  # One of `COLOURS`, or `OWN_COLUMN` and the title of a planner's column.
    explain: str = "load"
    folds_closed_time: bool = True

    @property
    def by_order(self) -> bool:
        return self.rows == "order"

    @property
    def by_machine(self) -> bool:
        return self.rows == "machine"


def usual_options(problem: Problem) -> ChartOptions:
    """The view that best explains the problem's goal."""
    if not isinstance(problem, ShopProblem):
        return ChartOptions()
    main_goal = problem.objective[0] if problem.objective else {}
    unbroken = any(machine.idle != "allowed" for machine in problem.machines)
    explain = next(
        (_EXPLAINED_BY[m] for m in main_goal if m in _EXPLAINED_BY), "runs" if unbroken else "load"
    )
    return ChartOptions(colour_by=usual_colouring(problem), explain=explain)


@dataclass
class _Texts:
    """What a chart has worded so far, in one language."""

    labels: dict[int, Label] = field(default_factory=dict)  # By slot.
    notes: list[str] | None = None
    group_names: dict[str, str] | None = None


class Gantt:
    """The screen and a paper may draw the same one, each in its own language."""

    def __init__(self, data: PlanData, options: ChartOptions) -> None:
        self.data, self.options = data, options
        self.rows = ROWS[options.rows](data)
        self.scale = TimeScale(figures.closed_time(data)) if options.folds_closed_time else UNFOLDED
        self.shades_late_work = options.explain == "late_work" or data.shop is None
        with in_language(ENGLISH):  # They decide the colours, and go into exported files.
            self._groups = texts, of_bar = _colour_groups(data, options.colour_by)
        used = list(compress(texts, np.bincount(of_bar, minlength=len(texts)).tolist()))
        if options.colour_by == "family" and data.shop:
            used = families_to_colour(data.shop, used)
        self.colour_of = assign_colours(used if options.colour_by == "order" else in_natural_order(used))
        self.colour: Ints = np.array([self.colour_of.get(n, NO_COLOUR) for n in texts], dtype=int)[of_bar]
        self._texts: defaultdict[Language, _Texts] = defaultdict(_Texts)

    def group_name(self, group: str) -> str:
        """A key of `colour_of` as it is shown. Numbers, yes and no in own columns follow the language."""
        if not self.options.colour_by.startswith(OWN_COLUMN):
            return group
        texts = self._texts[current_language()]
        if texts.group_names is None:
            shown = _colour_groups(self.data, self.options.colour_by).texts
            texts.group_names = dict(zip(self._groups.texts, shown, strict=True))
        return texts.group_names[group]

    def colours_by_step(self) -> dict[StepKey, tuple[str, str]]:
        """What each bar is coloured by, and its colour, for exports."""
        texts, of_bar = self._groups
        pairs = enumerate(zip(of_bar.tolist(), self.colour.tolist(), strict=True))
        return {self.data.key(bar): (texts[group], BAR_COLOURS[colour]) for bar, (group, colour) in pairs}

    def share_folds(self, plans: list[tuple[PlanData, int]]) -> None:
        """Fold only what is closed in all of these plans, each shifted by some seconds."""
        if self.options.folds_closed_time:
            closed = [figures.closed_time(data) + shift for data, shift in plans]
            self.scale = TimeScale(closed_in_all(closed, self.data.horizon))

    def any_in_slot(self, flags: Flags) -> Flags:
        """From flags by bar. A batch has a flag if any of its orders has."""
        found = flags[self.rows.bar]
        if self.has_batches:
            found[self.rows.slot_of[flags]] = True
        return found

    def bars_in(self, slot: int) -> list[int]:
        bar = int(self.rows.bar[slot])
        return self.data.batch(bar) if self.is_batch[slot] else [bar]

    @cached_property
    def has_batches(self) -> bool:
        return self.options.by_machine and not self.data.is_head.all()

    @cached_property
    def is_batch(self) -> Flags:
        """By slot: whether it stands for several bars."""
        return self.any_in_slot(~self.data.is_head & self.has_batches)

    @cached_property
    def slot_colour(self) -> Ints:
        colours = self.colour[self.rows.bar]
        colours[self.any_in_slot((self.colour != self.colour[self.data.batch_head]) & self.has_batches)] = (
            MIXED
        )
        colours[self.data.state[self.rows.bar] == "done"] = NO_COLOUR
        return colours

    @cached_property
    def slot_is_late(self) -> Flags:
        return self.any_in_slot(self.data.is_late)

    @cached_property
    def slot_work(self) -> Floats:
        """Seconds."""
        rows = self.rows
        work = self.data.work[rows.bar]
        return (
            work
            if rows.is_changeover is None
            else np.where(rows.is_changeover, self.data.changeover[rows.bar], work)
        )

    @cached_property
    def own_pauses(self) -> tuple[Ints, Floats]:
        """Where work stands still for longer than its row does: each pause's slot, and its begin and end."""
        return own_pauses(self.data, self.rows)

    def row_note(self, row: int) -> str:
        """The figure under a row's name."""
        if self.options.by_order:
            return order_note(self.data, self.rows.subjects[row])
        texts = self._texts[current_language()]
        if texts.notes is None:
            texts.notes = self._notes()
        return texts.notes[row]

    def _notes(self) -> list[str]:
        if self.options.by_machine:
            return machine_notes(self.data, self.rows, self.options.explain)
        return supply_notes(self.data, self.rows)

    def label(self, slot: int) -> Label:
        labels = self._texts[current_language()].labels
        if slot not in labels:
            bars = self.bars_in(slot)
            labels[slot] = batch_label(self.data, bars) if len(bars) > 1 else self.bar_label(bars[0])
        return labels[slot]

    def bar_label(self, bar: int) -> Label:
        """Order, product and quantity; then what its colour stands for."""
        data, lot = self.data, lot_suffix(self.data, bar)
        name, group = data.orders[data.order[bar]], self.group_name(self._groups.at(bar))
        operation = (data.operation_text(bar),) if self._has_stages else ()
        if self.options.by_order:
            is_piece = lot or part_of(data.lots[bar])
            name, lot = (
                data.machines[data.machine[bar]],
                f" · {piece_text(data.lots[bar])}" if is_piece else "",
            )
            return Label((name + lot, *self._shortened(name)), (operation,) if operation else ())
        made, quantity = made_texts(data, bar)
        lines = [made]
        if bar in self.skips:
            # Translators: On a bar; little room. With this machine, these operations are not needed.
            lines.insert(0, (tr("skips {operations}", operations=joined(self.skips[bar])),))
        if not self.options.by_machine:
            lines.insert(0, (data.machines[data.machine[bar]],))
        tools = data.rules.tools(bar) if self.options.by_machine else []
        lines += [(tool,) for tool in tools]
        if group and group not in tools and f" {group} " not in f" {name} {data.products[data.order[bar]]} ":
            lines.append((group,))
        return Label(
            self._shortened(name, lot), tuple(filter(None, lines if any(lines) else [operation])), quantity
        )

    @cached_property
    def is_in_house(self) -> Flags:
        """By slot. A supplier's long, thin bars say nothing of how much room names have."""
        return ~self.data.is_outside[self.data.machine[self.rows.bar]]

    @cached_property
    def usual_names(self) -> tuple[str, ...]:
        """The forms of a name of middling length, longest first."""
        names = sorted(self.data.machines if self.options.by_order else self.data.orders, key=len)
        return self._shortened(names[len(names) // 2] if names else "")

    @cached_property
    def _has_stages(self) -> bool:
        return self.data.shop is None or len(set(self.data.operations)) > 1

    @cached_property
    def _shortened(self) -> Shortener:
        return Shortener(self.data.machines if self.options.by_order else self.data.orders)

    @cached_property
    def bracket_lanes(self) -> int:
        """As many as there are packages finishing at once, and one to spare for their labels."""
        end = self.data.end
        firsts, lasts = (
            np.sort(end[[s.first for s in self.spreads]]),
            np.sort(end[[s.last for s in self.spreads]]),
        )
        at_once = np.searchsorted(firsts, firsts, "right") - np.searchsorted(lasts, firsts)
        return min(int(at_once.max(initial=0)) + 1, len(self.spreads), MOST_BRACKET_LANES)

    @cached_property
    def skips(self) -> dict[int, tuple[str, ...]]:
        options = figures.special_options(self.data) if self.options.explain == "cost" else {}
        return {bar: option.skips for bar, option in options.items() if option.skips}

    @cached_property
    def spreads(self) -> list[figures.Spread]:
        return figures.package_spreads(self.data) if self.options.explain == "packages" else []

    @cached_property
    def late_from(self) -> Floats:
        return figures.late_from(self.data)

    @cached_property
    def runs(self) -> tuple[Ints, Floats, Floats]:
        return figures.unbroken_runs(self.data)


def _colour_groups(data: PlanData, colour_by: str) -> BarTexts:
    if colour_by.startswith(OWN_COLUMN):
        return own_column(data, colour_by.removeprefix(OWN_COLUMN))
    if colour_by == "family" and data.shop and data.shared.has_operation_families:
        return BarTexts(
            [batch_family(data, bar) for bar in range(len(data.order))], np.arange(len(data.order))
        )
    names = dict(zip(COLOURS, (data.orders, data.products, data.families, data.packages), strict=True))
    return BarTexts(names[colour_by], data.order)
