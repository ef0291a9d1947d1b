"""A shop some way into its plan."""

import random

from msgspec.structs import replace

from core.model import Fact, Lapse, Mount, Progress, SetUp, WriteOff


def under_way(problem, plan, seed, as_planned=True):
    """With `now` at a random moment of the plan, all before it reported, and maybe a freeze."""
    rng = random.Random(seed)
    now = rng.choice(
        [moment for placed in plan for moment in (placed.start, placed.end, placed.start + 1800)]
    )
    facts = []
    for placed in (each for each in plan if each.start < now):
        times = placed.start, placed.end if placed.end <= now else None, placed.setup_start
        fact = Fact(
            placed.job,
            placed.operation,
            placed.machine,
            *times,
            None,
            placed.lot,
            placed.with_,
            placed.setup_end,
        )
        if not as_planned and fact.end is None and rng.random() < 0.5:
            fact = replace(
                fact, remaining_quantity=rng.choice([0.5, 1, 3]), reported_at=rng.choice([None, fact.start])
            )
        if as_planned or rng.random() < 0.85:
            facts.append(fact)
    progress = Progress(now, tuple(facts), rng.choice([None, now + 4 * 3600]))
    if not as_planned:
        progress = _with_mishaps(problem, plan, progress, rng)
    return replace(
        problem, previous=plan, progress=progress, objective=(*problem.objective, {"plan_change": 1})
    )


def _with_mishaps(problem, plan, progress, rng):
    """Runs that have stopped, dates that are named, lapsed rules, and what retired orders have left."""
    facts, part_runs = [], []
    for fact in progress.facts:
        step = problem.step_by_key[fact.key]
        is_last = not any(other.job == fact.job and other.start > fact.start for other in progress.facts)
        if fact.end is None and is_last and not step.operation.produces and rng.random() < 0.3:
            part_runs.append(replace(fact, end=progress.now, quantity=step.quantity / 2, assumed="end"))
        elif fact.end is None and rng.random() < 0.1:
            facts.append(replace(fact, expected_end=progress.now + 3600))
        elif not step.leaders and not step.operation.consumes and rng.random() < 0.1:
            facts.append(replace(fact, scrapped=1))
        else:
            facts.append(fact)
    placed, machine = rng.choice(plan), rng.choice(problem.machines)
    rule = rng.choice(["max_wait", "pin", "deadline", "idle"])
    lapse = Lapse(rule, placed.job, placed.operation, placed.lot, placed.end + 7200)
    bought = [each.id for each in problem.materials if each.lead_time is not None]
    tools = sorted(problem.mounted_tools)
    counts = (rng.randint(0, 2), 3600) if machine.cleaning else ()
    held = [each for each in plan if problem.step_by_key[each.key].operation.holds_machine]
    return replace(
        progress,
        facts=tuple(facts),
        part_runs=tuple(part_runs),
        set_ups=(SetUp(machine.id, progress.now, placed.operation, *counts),) if rng.random() < 0.3 else (),
        write_offs=tuple(WriteOff(name, 1) for name in bought[:1]),
        lapses=(lapse, *(Lapse("hold", *each.key) for each in held[:1] if rng.random() < 0.2)),
        mounts=tuple(Mount(tool, machine.id, progress.now) for tool in tools if rng.random() < 0.2),
    )
