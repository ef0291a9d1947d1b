"""What the work holds of each resource over time, against what there is."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from core.evaluate.report import Violation
from core.evaluate.visit import Floor, Visit
from core.language import marked
from core.model import Resource
from core.model.amounts import in_wholes
from core.model.staffing import Needs, needs_in_parts, on_duty
from core.model.time import number_text

# Translators: {needed} and {available} are numbers of people or tools.
_OVERLOAD = marked(
    "{step} brings the need for '{resource}' to {needed} at {moment}, with only {available} available."
)
# Translators: {needed} and {available} are numbers of people or tools.
_CHANGEOVER_OVERLOAD = marked(
    "{step} has a changeover that brings the need for '{resource}' to {needed} at {moment}, with only "
    "{available} available."
)


class Hold(NamedTuple):
    begin: int
    end: int
    parts: int  # Millionths of a unit.
    visit: Visit
    is_changeover: bool


class Usage(NamedTuple):
    """The units that are held and available, from `at` until the next change."""

    at: int
    held: float
    available: float


def holds_by_resource(floor: Floor, visits: Iterable[Visit]) -> dict[str, list[Hold]]:
    """A staffed resource is held in working time only, and any other through the breaks."""
    holds: dict[str, list[Hold]] = {resource.id: [] for resource in floor.problem.resources}
    for visit in visits if holds else ():
        placed, machine = visit.placed, visit.machine
        spans = [(_own_share(visit), placed.start, placed.end, False)] if visit.needs else []
        if machine.changeover_needs and visit.changeover and visit.leads_batch:
            spans.append(
                (needs_in_parts(machine.changeover_needs), placed.setup_start, placed.changeover_end, True)
            )
        for needs, begin, end, is_changeover in spans:
            working = floor.changeover_time(machine) if is_changeover else visit.working
            for name, parts in needs.items():
                if parts and name in holds and begin < end:
                    is_staffed = floor.problem.resource_by_id[name].staffing
                    spells = working.spells(begin, end) if is_staffed else [(begin, end)]
                    holds[name] += [Hold(*spell, parts, visit, is_changeover) for spell in spells]
    for tool in floor.problem.mounted_tools:
        holds[tool] = _while_mounted(holds[tool], floor.now)
    return holds


def _while_mounted(holds: list[Hold], now: int | None) -> list[Hold]:
    """A mounted tool is held for the changeover too. Open work cannot take it away before frozen work."""
    longer, free = [], now
    for hold in sorted(holds, key=lambda hold: hold.begin):
        begin = min(hold.begin, hold.visit.placed.setup_start)
        if hold.visit.is_settled and free is not None:
            begin, free = min(begin, free), max(free, hold.end)
        longer.append(hold._replace(begin=begin))
    return longer


def usage(floor: Floor, resource: Resource, holds: list[Hold], until: int) -> list[Usage]:
    steps = _sweep(floor, resource, holds, until)
    return [Usage(at, in_wholes(held), in_wholes(available)) for at, held, available, _ in steps]


def overloads(floor: Floor, visits: Iterable[Visit], until: int) -> Iterator[Violation]:
    """Each overload is reported for the open work that began last. Settled work alone breaks no rule."""
    for name, holds in holds_by_resource(floor, visits).items():
        if all(hold.visit.is_settled for hold in holds):
            continue
        blamed: set[Visit] = set()
        for at, held, available, active in _sweep(floor, floor.problem.resource_by_id[name], holds, until):
            open_holds = (hold for hold in reversed(active.values()) if not hold.visit.is_settled)
            last = next(open_holds, None) if held > available else None
            if last is not None and last.visit not in blamed:
                blamed.add(last.visit)
                yield last.visit.broken(
                    "resource",
                    _CHANGEOVER_OVERLOAD if last.is_changeover else _OVERLOAD,
                    resource=name,
                    needed=number_text(in_wholes(held)),
                    moment=floor.at(at),
                    available=number_text(in_wholes(available)),
                )


def _own_share(visit: Visit) -> Needs:
    """The visit's needs. In a batch, each of the machine's needs counts for only one member."""
    if visit.leads_batch:
        return visit.needs
    share = dict(visit.needs)
    for name, parts in visit.machines_needs.items():
        brought = 0
        for earlier in visit.batch:
            if earlier is visit or brought >= parts:
                break
            brought = max(brought, earlier.machines_needs.get(name, 0))
        share[name] -= min(parts, brought)
    return share


def _sweep(
    floor: Floor, resource: Resource, holds: list[Hold], until: int
) -> Iterator[tuple[int, int, int, dict[int, Hold]]]:
    """At each change: the moment, the parts held and available, and the holds in the order they began."""
    duty = dict(on_duty(floor.problem, resource, until + 1))
    changes: dict[int, list[int]] = defaultdict(list, {moment: [] for moment in duty})
    for index, hold in enumerate(holds):
        changes[hold.begin].append(index)
        changes[hold.end].append(index)
    active: dict[int, Hold] = {}
    held, available = 0, duty[0]
    for moment in sorted(changes):
        available = duty.get(moment, available)
        for index in changes[moment]:
            if active.pop(index, None):
                held -= holds[index].parts
            else:
                active[index] = holds[index]
                held += holds[index].parts
        yield moment, held, available, active
