"""The rule that two orders keep the same sequence on every machine that they share."""

from collections.abc import Iterator
from itertools import combinations, groupby

from core.evaluate.layout import Layout
from core.evaluate.report import Violation
from core.language import tr


def same_order(layout: Layout) -> Iterator[Violation]:
    if not layout.problem.rules.same_order:
        return
    excused = _excused_orders(layout)
    sequences = {
        machine: [visit.job.id for visit in visits if visit.job.id not in excused]
        for machine, visits in layout.one_at_a_time.items()
    }
    members = {machine: set(jobs) for machine, jobs in sequences.items()}
    for one, other in combinations(sequences, 2):
        common = members[one] & members[other]
        if len(common) < 2:
            continue
        first, second = (
            [job for job, _ in groupby(j for j in sequences[m] if j in common)] for m in (one, other)
        )
        if first != second or len(first) > len(common):
            pair = next(((a, b) for a, b in zip(first, second, strict=False) if a != b), None)
            pair = pair or _interleaved(max(first, second, key=len))
            text = tr(
                "Orders '{order}' and '{other_order}' are not in the same sequence on '{machine}' and "
                "'{other_machine}'.",
                order=pair[0],
                other_order=pair[1],
                machine=one,
                other_machine=other,
            )
            yield Violation("same_order", text, pair[0])


def _excused_orders(layout: Layout) -> set[str]:
    """Orders with no open work, and those that have overtaken each other in settled work."""
    begun = {job for job, route in layout.by_job.items() if any(visit.is_settled for visit in route)}
    finished = {job for job in begun if all(visit.is_settled for visit in layout.by_job[job])}
    ahead = set()
    for visits in layout.one_at_a_time.values():
        under_way = [visit for visit in visits if visit.job.id in begun and visit.job.id not in finished]
        ahead |= {(one.job.id, other.job.id) for one, other in combinations(under_way, 2) if one.is_settled}
    return finished | {one for one, other in ahead if one != other and (other, one) in ahead}


def _interleaved(sequence: list[str]) -> tuple[str, str]:
    """A job that comes back to a machine after another is both before and after it."""
    index = next(index for index, job in enumerate(sequence) if job in sequence[:index])
    return sequence[index], sequence[index - 1]
