"""A few lines on a plan's lots, batches, outside work, people and purchases, for summaries in English."""

from collections import Counter, defaultdict
from collections.abc import Iterator

from core.evaluate.layout import Layout
from core.evaluate.stock import Purchase
from core.evaluate.visit import Visit
from core.io.time_words import TimeWords
from core.model import Problem, Result, ShopProblem
from core.model.features import format_of
from core.model.time import duration_text, number_text

Line = tuple[str, str]
_MOST_OF_A_KIND = 8


def floor_lines(problem: Problem, result: Result) -> list[Line]:
    """For a plan that has been measured. They cover the work that is not done."""
    if not isinstance(problem, ShopProblem) or not result.measures or format_of(problem) == 1:
        return []
    layout = Layout(problem, result.operations)
    visits = [visit for visit in layout.visits if layout.settled.state.get(visit.step.key) != "done"]
    kinds = {
        "Lots": _lots(visits),
        "Batches": _batches(visits),
        "Cleaning": _cleanings(visits),
        "Outside work": _outside_work(layout, visits),
        "People": _people(visits),
        "Materials": _materials(layout),
    }
    lines = []
    for label, found in kinds.items():
        texts = list(found)
        if len(texts) > _MOST_OF_A_KIND + 1:
            texts[_MOST_OF_A_KIND:] = [f"… and {len(texts) - _MOST_OF_A_KIND:,} more"]
        lines += [("" if number else label, text) for number, text in enumerate(texts)]
    return lines


def _counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}" if count == 1 else f"{count:,} {noun}s"


def _at(layout: Layout, seconds: int) -> str:
    return TimeWords(layout.problem.time_unit, layout.problem.start).moment_text(seconds)


def _lots(visits: list[Visit]) -> Iterator[str]:
    counts = Counter(order for order, _ in {(visit.job.id, visit.step.lot_number) for visit in visits})
    if split := [count for count in counts.values() if count > 1]:
        yield f"{_counted(len(split), 'order')} in {sum(split):,} lots"


def _by_machine(visits: Iterator[Visit]) -> list[tuple[str, list[Visit]]]:
    groups = defaultdict(list)
    for visit in visits:
        groups[visit.machine.id].append(visit)
    return sorted(groups.items())


def _batches(visits: list[Visit]) -> Iterator[str]:
    for name, own in _by_machine(visit for visit in visits if visit.batch):
        count = len({visit.placed.start for visit in own})
        share = sum(visit.step.load for visit in own) / (count * (own[0].machine.batch_capacity or 1))
        yield f"{name}: {count:,} {'batch' if count == 1 else 'batches'}, {100 * share:.0f} % full on average"


def _cleanings(visits: list[Visit]) -> Iterator[str]:
    firsts = (visit for visit in visits if visit.leads_batch)
    cleaned = (v for v in firsts if v.machine.cleaning and v.changeover >= v.machine.cleaning.time)
    for name, own in _by_machine(cleaned):
        yield f"{name}: {_counted(len(own), 'cleaning')}"


def _outside_work(layout: Layout, visits: list[Visit]) -> Iterator[str]:
    for name, own in _by_machine(visit for visit in visits if visit.machine.unlimited):
        starts = [visit.placed.start for visit in own if visit.placed.start >= layout.settled.now]
        first = f"; the next goes out {_at(layout, min(starts))}" if starts else ""
        yield f"{name}: {_counted(len(own), 'operation')}{first}"


def _people(visits: list[Visit]) -> Iterator[str]:
    own = defaultdict(list)
    for visit in (visit for visit in visits if visit.placed.with_ is not None):
        own[visit.placed.with_].append(visit.working.between(visit.placed.start, visit.placed.end))
    for name, seconds in sorted(own.items()):
        yield f"{name}: {_counted(len(seconds), 'operation')}, {duration_text(sum(seconds), 'h')}"


def _materials(layout: Layout) -> Iterator[str]:
    by_material: dict[tuple[bool, str], list[Purchase]] = defaultdict(list)
    for short in layout.stocks.purchases():
        by_material[short.is_in_time, short.material].append(short)
    for (is_in_time, name), own in sorted(by_material.items()):
        total, first = number_text(sum(short.quantity for short in own)), own[0]
        if is_in_time and first.order_by is not None:
            part = f"the first {number_text(first.quantity)}" if own[1:] else "it"
            yield f"{name}: buy {total}; order {part} by {_at(layout, first.order_by)}"
        else:
            yield f"{name}: {total} short, from {_at(layout, first.needed_at)}"
    if layout.problem.materials and not by_material:
        yield "Stock and receipts cover the plan"
