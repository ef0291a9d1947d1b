"""Plans drawn at random and judged by the checker alone: a reference that shares nothing with the solvers.

Work goes side by side, overlaps, joins batches and waits, so it finds the better plans that a rule allows.
"""

import random

from msgspec.structs import replace

from core.evaluate import checked_result
from core.evaluate.holds import release_by
from core.evaluate.tools import tools_of
from core.evaluate.visit import Floor
from core.model import Placement
from core.model.routing import performed_leaders

HOUR = 3600
LAST_HOUR = 4000


def valid_plans(problem, tries, seed=0):
    """Results with any machines, any order and some idling."""
    rng, floor = random.Random(seed), Floor(problem, LAST_HOUR * HOUR)
    results = (checked_result(problem, _Draw(problem, floor, rng).plan()) for _ in range(tries))
    return [result for result in results if not result.broken_rules]


class _Draw:
    def __init__(self, problem, floor, rng):
        self.problem, self.floor, self.rng = problem, floor, rng
        self.delays = rng.choice([[0], [0], [0, 0, 1, 3], [0, 2, 9, 30, 200]])
        self.visits, self.skipped = {}, set()
        self.last = {machine.id: [] for machine in problem.machines}
        self.cleanings = {machine.id: machine.cleaning for machine in problem.machines}
        self.tool_places, self.tool_free = dict(problem.first_tool_places()), {}

    def plan(self):
        while steps := [step for step in self.problem.step_by_key.values() if self._is_next(step)]:
            if self.problem.has_holds:  # Work that empties a machine is the likeliest to find one free.
                steps += 5 * [s for s in steps if any(e.operation.holds_machine for e in self._leaders(s))]
            self._place(self.rng.choice(steps))
        return tuple(visit.placed for visit in self.visits.values())

    def _is_over(self, step):
        return step.key in self.visits or step.key in self.skipped

    def _is_next(self, step):
        steps = self.problem.steps
        awaited = [*self._leaders(step), *(each for job in step.job.after for each in steps[job])]
        return not self._is_over(step) and all(map(self._is_over, awaited))

    def _leaders(self, step):
        steps = self.problem.steps[step.job.id]
        positions = performed_leaders(steps, lambda at: steps[at].key not in self.skipped)
        return [steps[at] for at in positions[steps.index(step)]]

    def _place(self, step):
        rng, (job, operation, lot) = self.rng, step.key
        option = rng.choice(self._on_its_line(step) or step.operation.options)
        machine = self.problem.machine_by_id[option.machine]
        chosen = rng.choice(step.operation.choices_on(machine) or [None])
        visit = self.floor.visit(Placement(job, operation, machine.id, 0, 0, 0, lot, chosen), step)
        ends = (each.placed.end for each in self.visits.values() if each.job.id in step.job.after)
        visit.follow(
            [self.visits[each.key] for each in self._leaders(step)], max([0, step.job.release, *ends])
        )
        last = self.last[machine.id]
        may_join = machine.batch_capacity and last and last[0].step.state.family == step.state.family
        if (
            may_join
            and last[0].placed.start >= visit.ready
            and last[0].seconds >= visit.seconds
            and rng.random() < 0.7
        ):
            visit.placed = replace(last[0].placed, job=job, operation=operation, lot=lot, with_=chosen)
            last.append(visit)
        else:
            tools = tools_of(self.problem, visit)
            moved = (tool for tool in tools if self.tool_places.get(tool, machine.id) != machine.id)
            visit.moved_tool = next(moved, None)
            self.floor.run_after(
                [each.step.state for each in last] or self.problem.first_states(machine), [visit]
            )
            self.cleanings[machine.id] = self.floor.clean_before([visit], self.cleanings[machine.id])
            self._time(visit, max([0, *map(self._leaves, last), *(self.tool_free.get(t, 0) for t in tools)]))
            self.tool_places |= dict.fromkeys(tools, machine.id)
            self.tool_free |= dict.fromkeys(tools, visit.placed.end)
            self.last[machine.id] = [] if machine.unlimited else [visit]
        self.visits[step.key] = visit
        self.skipped.update((job, name, lot) for name in option.skips)

    def _on_its_line(self, step):
        if not step.operation.same_line:
            return []
        lines = {self.visits[each.key].machine.line_key for each in self._leaders(step)}
        return [o for o in step.operation.options if self.problem.machine_by_id[o.machine].line_key in lines]

    def _leaves(self, visit):
        """When it leaves its machine, as far as the followers that are placed say."""
        if not visit.operation.holds_machine:
            return visit.placed.end
        followers = (each for each in self.visits.values() if visit in each.leaders)
        return max([visit.placed.end, *(release_by(visit.step, each.placed) for each in followers)])

    def _time(self, visit, free):
        machine, working, changing = visit.machine, visit.working, self.floor.changeover_time(visit.machine)
        setup_start = max(free, visit.ready if machine.changeover_needs_job else 0)
        setup_end = _after(changing, setup_start, visit.changeover)
        start = max(visit.ready, setup_end)
        for leader in visit.leaders:
            arrival = leader.placed.end + leader.operation.wait_after
            start = max(start, arrival + leader.step.tail_seconds(visit.option) - visit.seconds)
        start += self.rng.choice(self.delays) * HOUR
        if (pin := visit.step.pin) and pin.start is not None:
            start = pin.start
        start = _after(working, start, 1) - 1
        times = {"start": start, "end": _after(working, start, visit.seconds)}
        if machine.changeover_needs and visit.changeover:
            times |= {"setup_start": _after(changing, setup_start, 1) - 1, "setup_end": setup_end}
        else:
            worked = changing.worked_by(start) - visit.changeover
            times["setup_start"] = _after(changing, 0, max(worked, 0) + 1) - 1 if visit.changeover else start
        visit.placed = replace(visit.placed, **times)


def _after(working, begin, seconds):
    return (working.end_of(begin, seconds) or LAST_HOUR * HOUR) if seconds else begin
