"""Splits an order's time, along its critical branch or lot, into causes that add up to its completion."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import zip_longest

from msgspec import Struct

from core.evaluate.layout import Layout
from core.evaluate.visit import Visit
from core.language import tr
from core.model import InputError, Issue, ShopProblem, ShopSchedule, StepKey
from core.model.issues import suggest
from core.replan.why_late.causes import Cause, Piece, Reason
from core.replan.why_late.empty_shop import soonest_alone
from core.replan.why_late.max_waits import Waits
from core.replan.why_late.waits import QUEUES, start_for_last_units, work_pieces

MOST_IN_MAIN_CHAIN = 6  # More make a scribble of the chart.
GATES = ("material", "not_before")  # They open no sooner if the order comes to them sooner.
MOOT_BEFORE_A_GATE = (
    *QUEUES,
    "resource",
    "tool",
    "forbidden",
    "same_line",
    "batch",
    "downtime",
    "off_duty",
    "held",
)


class Part(Struct, frozen=True):
    cause: Cause
    seconds: int
    orders: tuple[tuple[str, int], ...] = ()  # Waited for, each with its seconds, longest first.
    names: tuple[tuple[str, int], ...] = ()  # The same for machines, suppliers, people, tools or materials.
    places: tuple[tuple[str, str], ...] = ()  # Each mounted tool, with the machine that has it longest.


class Explanation(Struct, frozen=True):
    """Times are seconds from the plan's start. The parts, longest first, add up to `completion`."""

    order: str
    completion: int
    due: int | None
    parts: tuple[Part, ...]
    chain: tuple[tuple[str, str], ...]  # Its critical operations and those that it waits behind, by time.
    in_empty_shop: int  # It could not be complete sooner with the shop to itself.
    main_chain: tuple[StepKey, ...] = ()  # The chain with its lots, and with only the longest waits.
    critical: tuple[StepKey, ...] = ()  # Its own operations that decide its completion.
    since: int = 0  # Now, or its first start if that is past. Nothing is blamed for the time before.


def why_late(problem: ShopProblem, plan: ShopSchedule, order: str) -> Explanation:
    """Explains the completion of any order in the plan, late or not."""
    layout = Layout(problem, plan)
    if not layout.by_job.get(order):
        remedy = suggest(order, layout.completion, tr("Plan again, or check its name."))
        raise InputError(Issue(tr("Order '{order}'", order=order), tr("It is not in the plan."), remedy))
    route, path = layout.by_job[order], _critical_path(layout.by_job[order])
    since = max(0, min(layout.settled.now, *(visit.placed.start for visit in route)))
    pieces = [piece for piece in _pieces(layout, path, since) if piece[1]]
    waited: Counter[Visit] = Counter()
    for reason, seconds in pieces:
        if reason.awaited is not None:
            waited[reason.awaited] += seconds
    longest = [visit for visit, _ in waited.most_common(MOST_IN_MAIN_CHAIN)]
    return Explanation(
        order=order,
        completion=layout.completion[order],
        due=problem.job_by_id[order].due,
        parts=_parts(pieces, order),
        chain=tuple(dict.fromkeys(key[:2] for key in _by_time([*path, *waited]))),
        in_empty_shop=soonest_alone(problem, order),
        main_chain=_by_time([*path, *longest]),
        critical=tuple(visit.step.key for visit in path),
        since=since,
    )


def _by_time(visits: list[Visit]) -> tuple[StepKey, ...]:
    return tuple(
        dict.fromkeys(visit.step.key for visit in sorted(visits, key=lambda each: each.placed.start))
    )


def _critical_path(route: list[Visit]) -> list[Visit]:
    """The operations that decide the completion: the last to end, the leader that it waits for, and so on."""

    def lets_start(leader: Visit) -> int:
        return max(leader.handover + leader.operation.wait_after, start_for_last_units(path[-1], leader))

    path = [max(reversed(route), key=lambda visit: visit.placed.end)]
    while path[-1].leaders:
        path.append(max(path[-1].leaders, key=lets_start))
    return path[::-1]


def _pieces(layout: Layout, path: list[Visit], since: int) -> Iterator[Piece]:
    """The path's time as reasons with their seconds.

    Reported work may overlap or come early, so each piece begins where the last one ended.
    """
    clock, completion, waits = 0, path[-1].placed.end, Waits(layout)

    def advance(*moments: int) -> tuple[int, int]:
        nonlocal clock
        begin, clock = clock, max(clock, min(*moments, completion))
        return begin, clock

    def length_to(*moments: int) -> int:
        begin, end = advance(*moments)
        return end - begin

    job, first_start = path[0].job, path[0].placed.start
    yield Reason("release"), length_to(job.release, first_start)
    # The order may have been entered only today, so the work that is past was never in its way.
    yield Reason("not_begun"), length_to(since)
    for earlier in sorted(layout.completion.keys() & job.after, key=layout.completion.__getitem__):
        last = max(layout.by_job[earlier], key=lambda visit: visit.placed.end)
        yield Reason("earlier_orders", last), length_to(last.placed.end, first_start)
    waiting: list[tuple[Visit, list[Piece]]] = []
    for visit, follower in zip_longest(path, path[1:]):
        too_early = Reason("not_before"), length_to(visit.step.not_before, visit.placed.start)
        spells = reversed(waits.spells(visit, *advance(visit.placed.start)))
        waiting.append((visit, [*((each.reason, each.until - each.since) for each in spells), too_early]))
        yield from work_pieces(layout, visit, *advance(visit.handover if follower else completion))
        if follower:
            yield (
                Reason("wait_after"),
                length_to(visit.handover + visit.operation.wait_after, follower.placed.start),
            )
    yield from _blamed_on_gates(waiting, layout.settled.now)


def _blamed_on_gates(waiting: list[tuple[Visit, list[Piece]]], now: int) -> Iterator[Piece]:
    """Blames a queue on the gate after it: the material or earliest start that a later operation waits for.

    The operations come in order, each with its waits from the last to the first.
    """
    gate: Reason | None = None
    for visit, pieces in reversed(waiting):
        for reason, seconds in pieces:
            is_moot = reason.cause in MOOT_BEFORE_A_GATE and visit.placed.start > now
            yield gate if gate and is_moot else reason, seconds
        gate = gate or next(
            (reason for reason, seconds in pieces if seconds and _is_gate(reason, visit)), None
        )


def _is_gate(reason: Reason, visit: Visit) -> bool:
    """Whether the wait ends at a fixed time. One for material that the order itself makes does not."""
    return reason.cause in GATES and not (reason.awaited and reason.awaited.job is visit.job)


def _parts(pieces: list[Piece], order: str) -> tuple[Part, ...]:
    seconds: Counter[Cause] = Counter()
    orders: dict[Cause, Counter[str]] = defaultdict(Counter)
    names: dict[Cause, Counter[str]] = defaultdict(Counter)
    places: dict[str, Counter[str]] = defaultdict(Counter)
    for (cause, awaited, name), length in pieces:
        if cause == "tool" and awaited is not None and name is not None:
            places[name][awaited.machine.id] += length
        seconds[cause] += length
        if awaited is not None and awaited.job.id != order:
            orders[cause][awaited.job.id] += length
        if name is not None:
            names[cause][name] += length
    longest = tuple((tool, machines.most_common(1)[0][0]) for tool, machines in places.items())
    return tuple(
        Part(
            cause,
            length,
            tuple(orders[cause].most_common()),
            tuple(names[cause].most_common()),
            longest if cause == "tool" else (),
        )
        for cause, length in seconds.most_common()
    )
