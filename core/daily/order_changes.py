"""Today's order list as changes, compared with the open orders and with those in the history."""

from collections.abc import Collection

from msgspec.structs import replace

from core.daily.changes import Change, ChangeId, Group
from core.daily.progress_changes import short_moment
from core.evaluate.settled import Settled
from core.io.importing.refresh import CHANGED, GONE, NEW, ORDER, Refresh
from core.io.time_words import TimeWords
from core.language import tr
from core.model import History, Job, PastOrder, ShopProblem, validate
from core.model.history import Reason
from core.model.routing import last_steps
from core.model.time import number_text
from core.replan.account.reports import FloorReport
from core.replan.history import SOURCES, as_past_orders, finished_orders, outcome_text
from core.replan.new_quantities import MORE, extra_order, with_new_quantities
from core.replan.progress import now_of
from core.replan.stock_counts import stock_now, with_stock_now

LEAVING: dict[str, tuple[Group, Reason]] = {  # By the status on the list.
    "": ("gone", "missing"),
    "cancelled": ("cancelled", "cancelled"),
    "on_hold": ("on_hold", "held_by_list"),
}


class OrderChanges:
    """Call `applied`, then enter the progress, then call `completed`.

    New quantities come last, because the progress was made on orders that still had the old ones.
    """

    def __init__(
        self, old: ShopProblem, history: History, listed: Refresh | None, overruled: Collection[ChangeId]
    ) -> None:
        self.changes: list[Change] = []
        self.returning: list[str] = []  # From the history.
        self.dropped: dict[str, Reason] = {}
        self.still_open = listed.order_list.problem.job_by_id.keys() if listed else set[str]()
        self._old, self._history, self._listed, self._overruled = old, history, listed, overruled
        self._lines = listed.changes if listed else []
        self._today: dict[str, Job] = {}  # Today's version of the orders that `completed` has yet to update.
        self._more: list[Job] = []

    def applied(self) -> ShopProblem:
        """The problem with the new and changed orders. Those that are gone stay, to take their progress."""
        old, listed = self._old, self._listed
        if listed is None:
            return old
        past = {order.job.id: order for order in self._history.orders}
        is_past = any(line.kind == NEW and line.order in past for line in self._lines)
        as_listed = listed.applied().job_by_id if is_past else {}
        declined = []
        for line in self._lines:
            if line.kind == NEW and line.order in past:
                is_taken = self._seen_before(as_listed[line.order], past[line.order], line.details)
            elif line.kind == NEW:
                is_taken = self._add("new", line.order, line.details)
            else:
                is_taken = line.kind == CHANGED and ("changed", line.key) not in self._overruled
            declined += [] if is_taken else [line]
        problem = listed.applied(declined)
        problem = replace(problem, jobs=tuple(map(self._with_old_quantity, problem.jobs)))
        validate(problem)
        # A changed routing must not change the material that begun work has already used.
        return with_stock_now(problem, stock_now(old, Settled(old))) if old.materials else problem

    def history_after(self, problem: ShopProblem) -> History:
        """The history, with the reported work of any operation that a changed order no longer has."""
        kept = problem.fact_by_key
        lost = [
            fact for key, fact in self._old.fact_by_key.items() if key not in kept and not fact.is_assumed
        ]
        if not lost or self._old.progress is None:
            return self._history
        before = replace(self._old, progress=replace(self._old.progress, facts=tuple(lost)))
        orders = as_past_orders(before, self._history, dict.fromkeys(fact.job for fact in lost))
        return replace(self._history, orders=(*self._history.orders, *orders))

    def reports(self, problem: ShopProblem) -> list[FloorReport]:
        """Reports the last operations as done, for each order whose status on the list is finished."""
        orders = [line.order for line in self._lines if line.status == "finished"]
        return [FloorReport(step.key, "done") for name in orders for step in last_steps(problem.steps[name])]

    def completed(self, problem: ShopProblem) -> ShopProblem:
        """Sets today's quantities. If a finished order has grown, the extra quantity becomes a new order."""
        if self._listed is None:
            return problem
        finished, now = finished_orders(problem, Settled(problem)), now_of(problem)
        jobs, extras = dict(problem.job_by_id), {}
        for name, job in ((name, job) for name, job in self._today.items() if name in jobs):
            if name in finished and job.quantity > jobs[name].quantity:
                extras[name] = self._add_rest(job, jobs[name].quantity)
            elif name not in self._listed.partly_done or not any(
                key[0] == name for key in problem.fact_by_key
            ):
                jobs[name] = job
        for line in self._lines:
            if line.kind == CHANGED:
                extra = extras.get(line.order) if line.part == ORDER else None
                self.changes.append(
                    Change("changed", line.key, line.order, "", _with_extra(line.details, extra))
                )
            elif line.kind == NEW and line.order in jobs and line.order not in self.returning:
                # Its lead time, and any blame for its lateness, count from when the shop heard of it.
                jobs[line.order] = replace(jobs[line.order], release=jobs[line.order].release or now)
            elif line.kind == GONE and line.order not in finished and line.status in LEAVING:
                group, reason = LEAVING[line.status]
                self.dropped |= {line.order: reason} if self._add(group, line.order, line.details) else {}
        self.changes += [Change("noted", text, "", "", text, None) for text in self._listed.notes]
        changed = (*jobs.values(), *(replace(job, release=max(job.release, now)) for job in self._more))
        return (
            problem
            if changed == problem.jobs
            else with_new_quantities(problem, replace(problem, jobs=changed))
        )

    def _with_old_quantity(self, job: Job) -> Job:
        old = self._old.job_by_id.get(job.id)
        if old is None or old.quantity == job.quantity or old.product != job.product:
            return job
        self._today[job.id] = job
        return replace(job, quantity=old.quantity)

    def _seen_before(self, job: Job, past: PastOrder, details: str) -> bool:
        """Whether to take it as a new order. Otherwise it may return from the history, with its progress."""
        is_same_product = past.job.product == job.product
        if past.completion is None:
            is_held = past.reason == "held_by_planner"
            # Translators: About an order. "It is back" means that it is on the order list again.
            news = tr("It is on hold. Tick it to plan it again.") if is_held else tr("It is back.")
            text = f"{news} {details}"
            is_taken = self._add("on_hold" if is_held else "new", job.id, text, is_usual=not is_held)
            if is_taken and is_same_product and (past.facts or past.part_runs):
                return self._returns(job)
            return is_taken
        when = short_moment(self._old, past.completion)
        if not is_same_product:
            # Translators: {details} lists the new order's product, quantity and due date.
            text = tr("{details}. An order of this name was finished {moment}", details=details, moment=when)
            return self._add("new", job.id, text)
        if past.assumed == "all":
            return self._returns(job)
        if more := self._rest_of(job, past.job.quantity):
            text = tr(
                "{quantity} more of {order}, which was finished {moment}",
                quantity=number_text(more.quantity),
                order=job.id,
                moment=when,
            )
            self._more += [more] if self._add("new", more.id, text) else []
            return False
        text = tr("Finished {moment}. It is not planned again unless you tick it", moment=when)
        return self._add("again", job.id, text, is_usual=False)

    def _returns(self, job: Job) -> bool:
        self.returning.append(job.id)
        self._today[job.id] = job
        return False

    def _add_rest(self, job: Job, made: float) -> Job | None:
        if more := self._rest_of(job, made):
            self._more.append(more)
        return more

    def _rest_of(self, job: Job, made: float) -> Job | None:
        known = {each.id: each for each in (*(order.job for order in self._history.orders), *self._old.jobs)}
        made += sum(each.quantity for name, each in known.items() if name.startswith(job.id + MORE))
        return extra_order(self._old, job, made, known) if job.quantity > made else None

    def _add(self, group: Group, order: str, text: str, is_usual: bool = True) -> bool:
        self.changes.append(Change(group, order, order, "", text, is_usual))
        return self.changes[-1].is_taken(self._overruled)


def _with_extra(details: str, extra: Job | None) -> str:
    if extra is None:
        return details
    # Translators: {details} lists what has changed. The extra quantity becomes a new order, named {order}.
    return tr(
        "{details}. It is finished, so the other {quantity} become '{order}'",
        details=details,
        quantity=number_text(extra.quantity),
        order=extra.id,
    )


def finished_change(problem: ShopProblem, order: PastOrder) -> Change:
    words = TimeWords(problem.time_unit, problem.start)
    parts = (
        words.clock_text(order.completion or 0),
        outcome_text(order, words.span_text),
        tr(SOURCES[order.assumed]),
    )
    return Change("finished", order.job.id, order.job.id, "", " · ".join(parts))
