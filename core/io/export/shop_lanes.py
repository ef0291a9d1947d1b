"""The rows of a shop's Gantt chart, from now on: its machines, and then the people that the plan names."""

from collections import defaultdict
from collections.abc import Sequence

from core.evaluate.layout import Layout
from core.io.export.plan_view import Bar, Lane
from core.io.export.shop_work import Work, lateness
from core.model.pieces import piece_text
from core.model.time import number_text


def shop_lanes(layout: Layout, plan: Sequence[Work]) -> list[Lane]:
    problem, now = layout.problem, layout.settled.now
    on_machine: dict[str, list[Bar]] = {machine.id: [] for machine in problem.machines}
    of_person: dict[str, list[Bar]] = defaultdict(list)
    for work in plan:
        if (work.held_until or work.placed.end) <= now:
            continue
        bar, placed = _bar(work, now), work.placed
        if work.leads_batch and placed.end > now:
            on_machine.setdefault(placed.machine, []).append(_batch_bar(bar, work, layout))
        if work.leads_batch and work.held_until:
            begin = max(placed.end, now)
            held = Bar(
                begin, begin, begin, work.held_until, placed.key, f"{placed.job} waits", "", work.is_late
            )
            on_machine[placed.machine].append(held)
        if placed.with_ is not None and placed.end > now:
            own = bar._replace(setup_start=bar.start, setup_end=bar.start, detail=placed.machine)
            of_person[placed.with_].append(own)
    outside = {machine.id for machine in problem.machines if machine.unlimited}
    return [
        *(
            Lane(name, bars, layout.working_time.get(name), name in outside)
            for name, bars in on_machine.items()
        ),
        *(Lane(each.id, of_person[each.id]) for each in problem.resources if each.id in of_person),
    ]


def _bar(work: Work, now: int) -> Bar:
    placed, visit = work.placed, work.visit
    label = f"{placed.job} {piece_text(placed.lot)}" if placed.lot else placed.job
    detail = visit.job.product or "" if visit else ""
    if visit and visit.job.quantity != 1:
        detail = f"{detail} × {number_text(visit.step.quantity)}".strip()
    times = max(placed.setup_start, now), max(placed.changeover_end, now), max(placed.start, now), placed.end
    return Bar(*times, placed.key, label, detail, work.is_late, visit.working if visit else None)


def _batch_bar(bar: Bar, work: Work, layout: Layout) -> Bar:
    jobs = {visit.job.id: visit.job for visit in work.visit.batch} if work.visit else {}
    if len(jobs) < 2:
        return bar._replace(label=bar.key[0], detail="") if work.visit and work.visit.batch[1:] else bar
    is_late = any(lateness(layout, job) for job in jobs.values())
    return bar._replace(label=f"{len(jobs)} orders", detail=", ".join(jobs), is_late=is_late)
