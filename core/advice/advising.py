"""The search for remedies: overtime from the top down, the others from the bottom up, then cheaper ways."""

import math
import random
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from itertools import chain

from core.advice.findings import Findings
from core.advice.growing import Grower
from core.advice.offers import USUAL_SECONDS, Advice
from core.advice.overtime.descent import NEXT_SIZE, Descent, sizes_to_search
from core.advice.overtime.free_time import possible_overtime
from core.advice.proposals import KINDS, Proposer
from core.advice.remedies import (
    EarlierMaterial,
    ExtraPeople,
    Overtime,
    Remedies,
    Remedy,
    Split,
    combined,
    overtime_seconds,
    with_remedies,
)
from core.advice.trials import LONG_SEARCH, Bench, OutOfTime, Trial
from core.advice.trimming import Trimmer, without_idle_overtime
from core.evaluate.layout import Layout
from core.language import tr
from core.model import InputError, Issue, ShopProblem, ShopSchedule, validate
from core.model.remedy_terms import RemedyTerms, check_terms
from core.model.time import WEEK
from core.solvers import guarded
from core.solvers.settings import Settings, Stop, check_settings
from core.what_if.budget import Solve

FIRST_PLAN_SHARE = 0.15  # Of the time limit, if no plan is given.
FIRST_PLAN_SEARCHES = 5  # A small shop needs no longer than this many short searches.
FIRST_ADVICE_SHARE = 0.15  # Until then, overtime is cut down with no search.
GROWING_SHARE = 0.7  # Remedies other than overtime are not made larger after this.
MOST_FINISHING_SHARE = 0.15
MOST_ROUNDS_WITHOUT_GAIN = 2
NEARLY_ALL = 0.8  # A remedy that saves every order is searched with this share of its hours.
MOST_SWAPS_IN_VAIN = 14
WIDER_SWAPS = 0.3  # The chance that each further part goes too.
PARTIAL_SWAPS = 0.5  # The share in which a part only shrinks.


def advise(
    problem: ShopProblem,
    plan: ShopSchedule = (),
    terms: RemedyTerms | None = None,
    settings: Settings | None = None,
    on_progress: Callable[[Advice], None] | None = None,
    stop: Stop | None = None,
    solve: Solve = guarded.solve,
) -> Advice:
    """A few ways to save late orders, each trimmed and with a checked plan. `on_progress` hears those so far.

    Without a plan that fits the data, it makes one first. `settings.iterations` is for each search.
    """
    terms, settings = terms or RemedyTerms(), settings or Settings(time_limit=USUAL_SECONDS)
    check_terms(terms)
    check_settings(settings)
    validate(problem)
    bench = Bench(problem, settings, stop, solve)
    present = bench.as_it_is((), plan) if plan else None
    if present is not None and not present.late:
        return Advice(late=(), used=1, is_finished=True)
    longest = min(FIRST_PLAN_SHARE * settings.time_limit, FIRST_PLAN_SEARCHES * bench.short_seconds)
    found = bench.first_search(plan, longest if present is None else bench.short_seconds)
    planned = bench.as_it_is((), found.operations) if found.operations else None
    if (present := present or planned) is None:
        raise InputError(Issue(tr("The plan"), found.message, tr("Find out first why there is no plan.")))
    adviser = _Adviser(bench, present, terms, settings, on_progress)
    adviser.findings.add(planned)
    adviser.run()
    return adviser.findings.advice(1, is_finished=True)


class _Adviser:
    def __init__(
        self,
        bench: Bench,
        present: Trial,
        terms: RemedyTerms,
        settings: Settings,
        on_progress: Callable[[Advice], None] | None,
    ) -> None:
        self._bench, self._terms, self._on_progress = bench, terms, on_progress
        self.findings = Findings(bench.whole, present, terms)
        self._random = random.Random(settings.seed)
        self._baseline_searches = 0
        # An order that is on time may need overtime too, once a late one has gone ahead of it.
        layout = Layout(present.problem, present.plan)
        last_due = max(job.due or 0 for job in present.problem.jobs)
        self._overtime = possible_overtime(layout, terms, min(last_due, layout.until + WEEK))
        self._grower = Grower(bench, self.findings, terms)
        self._descent = Descent(bench, self.findings, self._overtime)
        self._has_other_goals = bench.whole.objective != bench.problem.objective or bench.whole.times_vary
        needed = 3 * bench.short_seconds / max(settings.time_limit, 1e-9) if self._has_other_goals else 0
        self._cheapening_share = 1 - min(needed, MOST_FINISHING_SHARE)

    def run(self) -> None:
        findings, unproven = self.findings, list[Trial]()
        with self._until(1):  # A remedy is lost unless its trimming is finished.
            self._plan_gently()
            widest = self._descent.with_all_overtime(findings.baseline) if self._overtime else None
            self._keep_each_size(widest, FIRST_ADVICE_SHARE)
            large, middling, small = sizes_to_search(widest) if widest else ((), (), ())
            self._search_overtime(middling)
            self._search_overtime(large if self._is_any_left_late else ())
            self._search_overtime(small)
            unproven = [trial for kind in KINDS if (trial := self._try_alone(kind)) is not None]
            if self._is_any_left_late:
                self._search_overtime(combined(self._overtime))
        with self._until(self._cheapening_share):
            for trial in unproven:
                self._keep(self._searched(trial))
            self._improve_overtime()
            self._grow(next(iter(findings.best()), findings.baseline))
            self._try_everything()
            while self._improve_overtime():
                pass
            for trial in findings.best():
                self._with_least(self._trimmer(trial))
            for trial in sorted(findings.best(), key=findings.gain, reverse=True):
                self._swap_parts(trial)
        with self._until(1):
            if self._has_other_goals:
                for trial in findings.offered():
                    self._serve_other_goals(trial)

    @contextmanager
    def _until(self, share: float) -> Iterator[None]:
        self._bench.share = share
        with suppress(OutOfTime):
            yield

    def _plan_gently(self) -> None:
        """Plan may trade one late order for another. Here all that are on time stay so."""
        findings, present = self.findings, self.findings.present
        if findings.baseline.late.keys() - present.late.keys():
            findings.add(self._bench.searched((), findings.baseline, present.late.keys()))
        findings.add(self._bench.retimed((), findings.baseline))
        self._tell()

    def _try_alone(self, kind: type) -> Trial | None:
        """Gives the best trial of the kind if it saves no order yet, but might with a search."""
        trial = self._grower.best_step(self.findings.baseline, [kind])
        if trial is not None and self.findings.gain(trial) > 0:
            self._keep(trial)
            return None
        return trial

    def _grow(self, trial: Trial) -> None:
        """By ever larger steps. Each step that saves more orders is kept."""
        findings, in_vain = self.findings, 0
        while in_vain < MOST_ROUNDS_WITHOUT_GAIN and self._bench.used < GROWING_SHARE:
            if (larger := self._grower.best_step(trial, KINDS)) is None:
                return
            larger = self._searched(larger)
            if findings.gain(larger) > max(0, findings.gain(trial)):
                trial, in_vain = self._keep(larger), 0
            else:
                trial, in_vain = larger, in_vain + 1

    @property
    def _is_any_left_late(self) -> bool:
        return all(trial.late for trial in (self.findings.baseline, *self.findings.best()))

    def _keep_each_size(self, largest: Trial | None, until_share: float = 1) -> None:
        for trial in self._descent.sizes_from(largest):
            self.findings.add(trial)
            self._tell()
            if self._bench.used > until_share:
                return

    def _search_overtime(self, remedies: Remedies) -> None:
        """New times alone make poor use of overtime: with a search, the same hours save far more."""
        bench, baseline = self._bench, self.findings.baseline
        if not (remedies and baseline.late and bench.has_time_to_search()):
            return
        if start := bench.retimed(remedies, baseline):
            self._keep(self._searched(start, is_free=True))
        elif found := bench.searched(remedies, baseline, baseline.late.keys()):
            self._keep(found)

    def _improve_overtime(self) -> bool:
        """A search finds better work for a remedy's hours, and then better hours are chosen for that work."""
        findings, descent = self.findings, self._descent
        before = [(findings.gain(each), findings.cost(each)) for each in findings.best()]
        below = math.inf
        while smaller := [each for each in findings.best() if 0 < overtime_seconds(each.remedies) < below]:
            trial = max(smaller, key=findings.gain)
            seconds = overtime_seconds(trial.remedies)
            if trial.late:
                trial = self._keep(self._searched(trial, is_free=True))
            wide = descent.with_all_overtime(trial)
            if cut := wide and descent.cut_to(wide, seconds if trial.late else NEARLY_ALL * seconds):
                self._keep_each_size(cut if trial.late else self._searched(cut, is_free=True))
            below = NEXT_SIZE * seconds
        return any(
            not any(gain >= findings.gain(each) and cost <= findings.cost(each) for gain, cost in before)
            for each in findings.best()
        )

    def _try_everything(self) -> None:
        """Some orders need several remedies at once, none of which shows a gain by itself."""
        findings = self.findings
        proposer = Proposer(self._bench.problem, findings.baseline, self._terms)
        everything = combined(self._overtime)
        for kind in (EarlierMaterial, ExtraPeople, Split):
            for added in (each.added for each in proposer.of_kind(kind)):
                everything = combined(everything, added) if self._grower.can_apply(added) else everything
        can_be_kept = not findings.best() or self._grower.can_trim(everything)
        if everything and self._is_any_left_late and can_be_kept:
            trial = self._searched_with(everything)
            if trial is not None and findings.gain(trial) >= max([1, *map(findings.gain, findings.best())]):
                self._keep(trial)
        findings.has_tried_all = True

    def _searched_with(self, remedies: Remedies) -> Trial | None:
        baseline = self.findings.baseline
        if start := self._bench.retimed(remedies, baseline, baseline.late.keys()):
            return self._searched(start)
        return self._bench.searched(remedies, baseline, baseline.late.keys())

    def _searched(self, trial: Trial, is_free: bool = False) -> Trial:
        """The baseline is searched as much, and takes over the plan if that is better for it too."""
        bench, findings = self._bench, self.findings
        effort = LONG_SEARCH if is_free else 1

        def search(start: Trial) -> Trial:
            found = (
                bench.searched_freely(start)
                if is_free
                else bench.searched(start.remedies, start, start.late.keys())
            )
            return found if found is not None and len(found.late) <= len(start.late) else start

        found = search(trial)._replace(searches=trial.searches + effort)
        findings.add(bench.retimed((), found))
        if found.searches > self._baseline_searches:
            self._baseline_searches += effort
            findings.add(search(findings.baseline))
        self._tell()
        return found

    def _trimmer(self, trial: Trial) -> Trimmer:
        return Trimmer(self._bench, trial, self.findings.baseline.late.keys(), self.findings.present)

    def _keep(self, trial: Trial) -> Trial:
        if self.findings.gain(trial) > 0:
            trial = self._trimmer(trial).trim()
            self.findings.add(trial)
            self._tell()
        return trial

    def _swap_parts(self, best: Trial) -> None:
        """Looks for a cheaper way to save the same orders: one period of overtime alone, or random swaps."""
        trimmer, cost, in_vain = self._trimmer(best), self.findings.cost, 0
        alone = self._overtime[:MOST_SWAPS_IN_VAIN] if len(best.remedies) > 1 else []
        while in_vain < MOST_SWAPS_IN_VAIN and best.remedies and self._overtime:
            trimmer.trial, in_vain = best, 0 if alone else in_vain + 1
            kept, added = ([], [alone.pop()]) if alone else self._random_swap(best)
            if trimmer.searches_with(combined(kept, added)):
                trimmer.trim(last=added)
                if cost(swapped := self._with_least(trimmer)) < cost(best):
                    best, in_vain = swapped, 0

    def _random_swap(self, trial: Trial) -> tuple[list[Remedy], list[Overtime]]:
        """What is kept of its remedies, and the overtime that is added."""
        draw = self._random
        gone = draw.choice(trial.remedies)
        kept = [each for each in trial.remedies if each != gone and draw.random() > WIDER_SWAPS]
        if (smaller := list(chain(*gone.ladders()))) and draw.random() < PARTIAL_SWAPS:
            kept.append(draw.choice(smaller))
        others = [each for each in self._overtime if not each.overlaps(gone)]
        return kept, draw.sample(others, min(len(others), 2 ** draw.randrange(5)))

    def _with_least(self, trimmer: Trimmer) -> Trial:
        self.findings.add(trimmer.trial)
        while trimmer.searches_for_less():
            self.findings.add(trimmer.trim())
            self.findings.add(self._bench.retimed((), trimmer.trial))
        self._tell()
        return trimmer.trial

    def _serve_other_goals(self, trial: Trial) -> None:
        """Such as few changeovers and few moves. The same orders stay late, to keep the comparison fair."""
        problem = with_remedies(self._bench.whole, trial.remedies)
        plan = self._bench.short_search(problem, trial.plan, trial.late.keys())
        finished = self._bench.as_it_is(trial.remedies, plan, trial.searches) if plan else None
        if finished is not None and finished.late.keys() == trial.late.keys():
            self.findings.replace_plan(trial, without_idle_overtime(self._bench, finished))

    def _tell(self) -> None:
        if self._on_progress is not None:
            self._on_progress(self.findings.advice(self._bench.used))
