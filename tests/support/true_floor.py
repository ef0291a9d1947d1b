"""A floor that works from the published plan, not always as it says, and knows what it has really made.

It keeps its own count by quantity, and shares only the clocks with the account that it is held against.
"""

import math
from collections import defaultdict
from dataclasses import dataclass

from core.evaluate.working_time import WorkingTime
from core.model.routing import steps_of
from core.model.staffing import crew_of, needs_on
from core.model.time import WEEK
from core.replan.account.reports import FloorReport
from tests.support.days import H

NOISE = 1e-6


@dataclass
class Run:
    machine: str
    person: str | None
    start: int
    pace: float  # Seconds for each unit.
    scrap: int = 0  # Found when it ends.
    end: int | None = None
    expected_end: int = 0


class TrueFloor:
    def __init__(self, rng, deviations=0.25):
        self.rng, self.deviations = rng, deviations
        self.made, self.scrapped = defaultdict(float), defaultdict(float)
        self.runs = {}  # The last of each step.
        self.steps, self.leaders, self.followers = {}, {}, defaultdict(list)

    def take_orders(self, problem):
        self.problem, self.followers = problem, defaultdict(list)
        self.open = []
        for job in problem.jobs:
            steps = steps_of(problem, job)
            for step in steps:
                self.steps[step.key], self.leaders[step.key] = step, [steps[at].key for at in step.leaders]
                self.open.append(step.key)
        for key in self.open:
            for leader in self.leaders[key]:
                self.followers[leader].append(key)

    def needed(self, key):
        """The last part of an operation makes up for what its followers need beyond the plan."""
        step, more = self.steps[key], defaultdict(float)
        for follower in (self.steps[each] for each in self.followers[key] if self._is_last_part(key, each)):
            extra = (self.needed(follower.key) - follower.quantity) / follower.as_written.yield_
            more[follower.operation.id] += math.ceil(extra - NOISE) if follower.loss else extra
            more[follower.operation.id] += max(0, self.scrapped[follower.key] - follower.loss)
        return step.quantity + max(more.values(), default=0)

    def _is_last_part(self, key, follower):
        return key == [each for each in self.leaders[follower] if each[1] == key[1]][-1]

    def left(self, key):
        return max(0, self.needed(key) - self.made[key])

    def work(self, problem, plan, since, now, material_from=0):
        """`problem` has the day's breakdowns and absences. Gives the steps that it has worked on."""
        self.take_orders(problem)
        self.free, self.touched = defaultdict(lambda: since), set()
        for key in [key for key in self.open if key in self.runs and self.runs[key].end is None]:
            if self.left(key) > NOISE and self._ready(key, since) is not None:
                self._advance(key, since, now)
            else:  # The order has changed under it.
                self.runs[key].end = since
                self.touched.add(key)
        rows = sorted((row for row in plan if row.key in self.open), key=lambda row: row.start)
        for at in range(len(rows) - 1):
            if self.rng.random() < self.deviations / 2:
                rows[at], rows[at + 1] = rows[at + 1], rows[at]
        for row in rows:
            is_running = row.key in self.runs and self.runs[row.key].end is None
            if not is_running and row.key not in self.touched and self.left(row.key) > NOISE:
                self._begin(row, since, now, material_from)
        return self.touched

    def _ready(self, key, since):
        """When its leaders let it start, or None."""
        ready = since
        for leader in self.leaders[key]:
            run = self.runs.get(leader)
            if self.left(leader) <= NOISE:
                ready = max(ready, (run.end or since) if run and not self.steps[leader].overlaps else since)
            elif not (run and run.end is None and self.steps[leader].overlaps):
                return None
            if run and self.steps[leader].overlaps:
                ready = max(ready, run.start + 1)
        return ready

    def _begin(self, row, since, now, material_from):
        rng, step, ready = self.rng, self.steps[row.key], self._ready(row.key, since)
        kind = rng.choice(["early", "late", "slow", "fast", "elsewhere", "scrap", "skipped"])
        kind = kind if rng.random() < self.deviations else "as planned"
        if ready is None or kind == "skipped":
            return
        machine = rng.choice(step.operation.options).machine if kind == "elsewhere" else row.machine
        wished = row.start + {"early": -3 * H, "late": 2 * H}.get(kind, 0)
        earliest = max(wished, ready, self.free[machine], material_from if step.operation.consumes else 0)
        run = Run(machine, row.with_, earliest, 0)
        clock = self._clock(row.key, run, now)
        run.start = clock.end_of(earliest, 1) - 1
        if run.start >= now:
            return
        seconds = step.operation.option_on(machine).seconds_for(self.left(row.key))
        if self.problem.machine_by_id[machine].batch_capacity:
            seconds = max(seconds, clock.between(row.start, row.end))
        run.pace = seconds * {"slow": 1.6, "fast": 0.7}.get(kind, 1) / self.left(row.key)
        run.scrap = 2 if kind == "scrap" and not step.overlaps and self.left(row.key) > 2 else 0
        self.runs[row.key] = run
        self._advance(row.key, run.start, now)

    def _advance(self, key, since, now):
        run, left = self.runs[key], self.left(key)
        clock = self._clock(key, run, now)
        end = clock.end_of(since, max(1, round(left * run.pace)))
        most = left
        for leader in (each for each in self.leaders[key] if self.steps[each].overlaps and each in self.runs):
            end = max(end, self.runs[leader].end or self.runs[leader].expected_end + 1)
            most = min(most, self.made[leader] - self.made[key] - self.scrapped[key])
        run.expected_end = end
        self.touched.add(key)
        if self.problem.machine_by_id[run.machine].does_one_thing:
            self.free[run.machine] = max(self.free[run.machine], end)
        if end <= now:
            run.end, scrap = end, min(run.scrap, int(left))
            self.made[key] += left - scrap
            self.scrapped[key] = max(self.scrapped[key], self.steps[key].loss) + scrap
        elif self.problem.machine_by_id[run.machine].does_one_thing:
            self.made[key] += max(0, min(most, left - 0.01, clock.between(since, now) / run.pace))
        else:  # A batch, or a supplier's lot, is done all at once.
            run.pace = max(1, clock.between(now, end)) / left

    def _clock(self, key, run, now):
        machine = self.problem.machine_by_id[run.machine]
        crew = crew_of(self.problem, needs_on(self.steps[key].operation, machine, run.person)[0])
        return WorkingTime(self.problem, machine, now + 8 * WEEK, crew)

    def report(self, key):
        run = self.runs.get(key)
        if run is None:
            return FloorReport(key, "not_started")
        said = {"made": round(self.made[key], 6), "scrapped": self.scrapped[key], "with_": run.person}
        if run.end is None and not self.problem.machine_by_id[run.machine].does_one_thing:
            said["expected"] = run.expected_end
        return FloorReport(
            key, "running" if run.end is None else "done", run.machine, run.start, run.end, **said
        )

    def is_as_planned(self, row, now):
        run = self.runs.get(row.key)
        if run is None or (
            run.end is not None and self.left(row.key) > NOISE and row.key not in self.touched
        ):
            return row.start >= now
        is_same_run = (run.machine, run.start, run.end or run.expected_end) == (
            row.machine,
            row.start,
            row.end,
        )
        return is_same_run and not run.scrap and (run.end is None or self.left(row.key) <= NOISE)
