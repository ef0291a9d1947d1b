"""Bringing today's order list into a project, as changes that can each be declined.

A value is taken only if it differs from the last list's, so what the planner has set by hand stays.
"""

from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

from msgspec.structs import replace

from core.cells.values.words import name_key
from core.io.importing.applying.apply import Reading
from core.io.importing.interpret import interpret, saved_recipe
from core.io.importing.options import ImportOptions
from core.io.importing.passed_over import remarks, skipped_lines
from core.io.importing.recipe import Recipe
from core.io.importing.recipe_file import from_json, to_json
from core.io.importing.refreshing.change_words import differences, routing_difference, summary
from core.io.importing.refreshing.marks import NEVER_LISTED, marks_of, with_orders
from core.io.importing.refreshing.merging import (
    in_old_terms,
    merged_routing,
    with_what_is_needed,
    without_loose_ends,
)
from core.io.importing.sources.files import Files
from core.io.monitor import Monitor, part_of, unmonitored
from core.language import first_few, marked_as, tr
from core.model import InputError, Issue, Job, Product, ShopProblem

ORDER, OPERATIONS, ROUTING = "order", "operations", "routing"
NEW, CHANGED, GONE = "New", "Changed", "Gone"  # The kinds of change. These are keys, and are not shown.
CHANGE_NAMES = {
    NEW: marked_as("an order, since the last list", "New"),
    CHANGED: marked_as("an order, since the last list", "Changed"),
    GONE: marked_as("an order, since the last list", "Gone"),
}
_FIELDS = tuple(name for name in Job.__struct_fields__ if name not in (*NEVER_LISTED, "operations"))
_FEW_ORDERS = 3


class Change(NamedTuple):
    kind: str  # One of `CHANGE_NAMES`.
    order: str  # Or the product, if its routing has changed.
    details: str
    part: str = ORDER  # Its values, its operations, or a product's routing.
    status: str = ""  # Of a gone order that the list still has: "on_hold", "cancelled" or "finished".

    @property
    def key(self) -> tuple[str, str]:
        return self.part, self.order


@dataclass(frozen=True)
class OrderList:
    """Today's files, as they were read."""

    problem: ShopProblem
    fields: Collection[str]  # What it has columns for. An unknown one is "extra:" and its header.
    before: Recipe
    after: Recipe
    passed_over: list[str] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)
    statuses: dict[str, str] = field(default_factory=dict)  # Of orders that are left out, by their keys.
    partly_done: Collection[str] = ()  # The orders whose quantity or times are only what is left.


def read_refresh(
    problem: ShopProblem,
    recipe: dict[str, Any] | None,
    paths: Sequence[Path],
    options: ImportOptions | None = None,
    monitor: Monitor = unmonitored,
) -> "Refresh":
    """Raises `InputError` for an open question, such as a column that has gone."""
    from core.io.files import is_foreign_table, read_project

    before, options = from_json(recipe), options or ImportOptions()
    if len(paths) == 1 and not is_foreign_table(paths[0]):
        read = read_project(paths[0], ImportOptions(start=problem.start), monitor).problem
        if not isinstance(read, ShopProblem):
            message = tr("It holds a product mix, which has no orders.")
            raise InputError(Issue(str(paths[0]), message, tr("Pick an order list.")))
        fields = {*_FIELDS, *(f"extra:{header}" for job in read.jobs for header in job.extra)}
        return Refresh(problem, OrderList(read, fields, before, with_orders(before, read)))
    files = Files(paths, part_of(monitor, 0, 0.4))
    reading = interpret(files, options, part_of(monitor, 0.4, 1), problem, before)
    reading.findings.raise_if_unsettled()
    assert reading.problem is not None
    return Refresh(problem, order_list(reading, reading.problem, before))


def order_list(reading: Reading, read: ShopProblem, before: Recipe) -> OrderList:
    after, draft = saved_recipe(reading, read), reading.draft
    if draft is None:  # A job shop as text.
        return OrderList(read, (), before, after)
    partly_done = {name for name, order in draft.orders.items() if order.is_partly_done}
    lines = skipped_lines(reading.findings), remarks(reading)
    return OrderList(read, draft.order_fields, before, after, *lines, draft.statuses, partly_done)


class Refresh:
    def __init__(self, old: ShopProblem, today: OrderList, take_operations: bool = False) -> None:
        """Where no earlier list is known, orders keep their operations unless `take_operations` is set."""
        self.old, self.order_list = replace(old, start=old.start or today.problem.start), today
        self.changes: list[Change] = []
        self.passed_over, self.partly_done = today.passed_over, today.partly_done
        self.notes: list[str] = []
        self.other_operations: list[str] = []  # The orders that `take_operations` is about.
        self._merged: dict[tuple[str, str], Job] = {}
        self._routings: dict[str, Product] = {}
        self._top_weight = max((job.weight for job in today.problem.jobs), default=1)
        self._new_columns = self._find_new_columns()
        for job in today.problem.jobs:
            self._compare(job, take_operations)
        self._note_undated()
        self._compare_routings()
        self._find_gone()
        self.changes.sort(key=lambda change: list(CHANGE_NAMES).index(change.kind))
        with_what_is_needed(replace(self.old, jobs=self._jobs(set())), today.problem, self.notes)

    @property
    def recipe(self) -> dict[str, Any]:
        """The recipe for `Project.recipe`, whatever is declined: a declined value becomes the planner's."""
        return to_json(self.order_list.after)

    def applied(self, declined: Collection[Change] = ()) -> ShopProblem:
        refused = {change.key for change in declined}
        products = tuple(
            product if (ROUTING, product.id) in refused else self._routings.get(product.id, product)
            for product in self.old.products
        )
        problem = replace(self.old, jobs=self._jobs(refused), products=products)
        return without_loose_ends(with_what_is_needed(problem, self.order_list.problem, []))

    def _jobs(self, refused: set[tuple[str, str]]) -> tuple[Job, ...]:
        """Known orders keep their places, and new ones follow."""
        gone = {change.order for change in self.changes if change.kind == GONE and change.key not in refused}
        taken = {key: job for key, job in self._merged.items() if key not in refused}
        jobs = []
        for known in self.old.jobs:
            job = taken.pop((ORDER, known.id), known)
            if routed := taken.pop((OPERATIONS, known.id), None):
                job = replace(job, operations=routed.operations)
            jobs += [] if job.id in gone else [job]
        return (*jobs, *taken.values())

    def _find_new_columns(self) -> list[str]:
        """A column of the planner's own that most orders gain is one piece of news, and no change to each."""
        known = [job for job in self.order_list.problem.jobs if job.id in self.old.job_by_id]
        had = {header for job in self.old.jobs for header in job.extra}
        counts = Counter(header for job in known for header in job.extra if header not in had)
        headers = [header for header, count in counts.items() if count > max(len(known) / 2, _FEW_ORDERS)]
        if headers:
            self.notes.append(
                tr(
                    "New columns, which are kept but not used for planning: {columns}.",
                    columns=first_few(headers),
                )
            )
        return headers

    def _note_undated(self) -> None:
        new = [change.order for change in self.changes if change.kind == NEW]
        if "due" not in self.order_list.fields and any(job.due is not None for job in self.old.jobs):
            self.notes.append(
                tr(
                    "The list has no column of due dates. "
                    "Orders keep theirs, and these new ones have none: {orders}.",
                    orders=first_few(new),
                )
                if new
                else tr("The list has no column of due dates. Orders keep theirs.")
            )

    def _compare(self, listed_job: Job, take_operations: bool) -> None:
        old, today = self.old, self.order_list
        job, known = in_old_terms(listed_job, old), old.job_by_id.get(listed_job.id)
        if known is None:
            self._offer(Change(NEW, job.id, summary(job, old)), job)
            return
        last, now = (today.before.orders or {}).get(job.id), marks_of(listed_job, today.problem.start)
        fresh = {name for name in today.fields if last is None or last.get(name) != now.get(name)}
        if last is None and known.weight > self._top_weight > 1:  # No list gives that much: it is a rush.
            fresh.discard("weight")
        extra = {header: value for header, value in known.extra.items() if f"extra:{header}" not in fresh}
        extra |= {header: value for header, value in job.extra.items() if f"extra:{header}" in fresh}
        merged = replace(
            known, extra=extra, **{name: getattr(job, name) for name in _FIELDS if name in fresh}
        )
        usual = {header: value for header, value in extra.items() if header not in self._new_columns}
        if (shown := replace(merged, extra=usual)) != known:
            self._offer(Change(CHANGED, job.id, differences(known, shown, old)), merged)
        elif merged != known:
            self._merged[ORDER, job.id] = merged
        if job.operations and (last is None or last.get(OPERATIONS) != now.get(OPERATIONS)):
            self._compare_operations(
                known, job, is_wanted=take_operations or last is not None, is_sure=last is not None
            )

    def _compare_operations(self, known: Job, job: Job, is_wanted: bool, is_sure: bool) -> None:
        before = self.old.operations_of(known)
        facts = self.old.progress.facts if self.old.progress else ()
        begun = {fact.operation for fact in facts if fact.job == job.id}
        operations = merged_routing(before, job.operations, begun)
        details = routing_difference(before, operations, job.quantity)
        if details and not is_sure:
            self.other_operations.append(job.id)
        if details and is_wanted:
            self._offer(Change(CHANGED, job.id, details, OPERATIONS), replace(known, operations=operations))

    def _compare_routings(self) -> None:
        old, today = self.old, self.order_list
        for product in today.problem.products:
            known, last = old.product_by_id.get(product.id), today.before.routings.get(product.id)
            if not known or not product.operations or last in (None, today.after.routings[product.id]):
                continue
            users = {job.id for job in old.jobs if job.product == product.id}
            begun = {
                fact.operation for fact in (old.progress.facts if old.progress else ()) if fact.job in users
            }
            operations = merged_routing(known.operations, product.operations, begun)
            if details := routing_difference(known.operations, operations, 1):
                self._routings[product.id] = replace(known, operations=operations)
                self.changes.append(
                    Change(
                        CHANGED, product.id, tr("The product's routing. {changes}", changes=details), ROUTING
                    )
                )

    def _find_gone(self) -> None:
        today = self.order_list
        still_listed = {*today.problem.job_by_id, *(order for order, _ in today.after.skipped)}
        missing = [job for job in self.old.jobs if job.id not in still_listed]
        own = [job.id for job in missing if self._was_added_by_hand(job)]
        self.changes += [
            Change(GONE, job.id, summary(job, self.old), status=today.statuses.get(name_key(job.id), ""))
            for job in missing
            if job.id not in own
        ]
        if own:
            self.notes.append(
                tr("These orders came from no list, and stay: {orders}.", orders=first_few(own))
            )

    def _was_added_by_hand(self, job: Job) -> bool:
        """Whether the order came from no list. With no earlier list, it must lack the list's columns."""
        today = self.order_list
        if today.before.orders is not None:
            return job.id not in today.before.orders
        others = (other for other in self.old.jobs if other.id in today.problem.job_by_id)
        usual = set.intersection(*([set(other.extra) for other in others] or [set()]))
        return bool(usual) and not usual.issubset(job.extra)

    def _offer(self, change: Change, job: Job) -> None:
        self.changes.append(change)
        self._merged[change.key] = job
