"""The working copy of every step's runs, into which reports are entered."""

from collections import defaultdict
from collections.abc import Sequence

from msgspec.structs import replace

from core.evaluate.running import placement_of
from core.language import tr
from core.model import Fact, InputError, Issue, Placement, Progress, ShopProblem
from core.model.quantities import needed_quantities, tidy_quantity, totals
from core.model.routing import StepKey, steps_of
from core.replan.account.reports import FloorReport, run_of


class Ledger:
    """Each fact here has an explicit quantity, which stays when the needed quantity changes."""

    def __init__(self, problem: ShopProblem) -> None:
        progress = problem.progress or Progress(0)
        self.problem, self.now = replace(problem, progress=progress), progress.now
        steps = self.problem.step_by_key
        self.facts = {
            fact.key: replace(fact, quantity=steps[fact.key].quantity) if fact.quantity is None else fact
            for fact in progress.facts
        }
        self.parts: dict[StepKey, list[Fact]] = defaultdict(list)
        for run in progress.part_runs:
            self.parts[run.key].append(run)
        self.untimed: set[StepKey] = set()  # Their times are only a first guess.
        self.remarks: dict[StepKey, str] = {}
        self.refused: list[Issue] = []

    def as_problem(self, shop: ShopProblem | None = None) -> ShopProblem:
        """The ledger's problem, or `shop`, with these runs as its progress."""
        shop, parts = shop or self.problem, tuple(run for runs in self.parts.values() for run in runs)
        progress = replace(shop.progress or Progress(0), facts=tuple(self.facts.values()), part_runs=parts)
        return replace(shop, progress=progress)

    def made_before(self, key: StepKey) -> float:
        return tidy_quantity(sum(run.quantity or 0 for run in self.parts.get(key, ())))

    def last_heard(self, key: StepKey) -> int | None:
        """The latest moment at which the step is known to have been unfinished."""
        fact, moments = self.facts.get(key), [run.reported_at or 0 for run in self.parts.get(key, ())]
        if fact is not None and fact.end is None and (fact.assumed != "all" or fact.reported_at is not None):
            moments.append(self.now if fact.reported_at is None else fact.reported_at)
        return max(moments, default=None)

    def set_aside(self, fact: Fact, quantity: float) -> None:
        """Keeps the ended run as a part run of that quantity, so that its step is open again."""
        self.facts.pop(fact.key, None)
        self.parts[fact.key].append(replace(fact, quantity=tidy_quantity(quantity), reported_at=self.now))

    def note_not_begun(self, key: StepKey, is_assumed: bool = False, quantity: float = 0) -> None:
        """Notes that the rest of the step cannot begin before now. `quantity` corrects what it has made."""
        machine = self.problem.step_by_key[key].operation.options[0].machine
        run = Fact(
            key[0], key[1], machine, self.now, self.now, lot=key[2], assumed="all" if is_assumed else None
        )
        self.parts[key] = [each for each in self.parts[key] if not is_mere_note(each)]
        self.set_aside(run, quantity)

    def take_back(self, key: StepKey) -> None:
        """Records that the step has not begun. An earlier report of it is kept, with a quantity of 0."""
        known = self.facts.pop(key, None)
        if known is not None and known.assumed != "all":
            self.set_aside(replace(known, end=known.start if known.end is None else known.end), 0)
            # Translators: "it" is an operation. "Open" means that it is still to be done.
            self.remarks[key] = tr(
                "It was reported as begun before. The two reports conflict, so it stays open."
            )
        self.note_not_begun(key)

    def enter(self, reports: Sequence[FloorReport], plan: dict[StepKey, Placement]) -> None:
        """Enters the reports that say that work has begun."""
        scrapped = totals(self.as_problem().progress.runs, "scrapped")  # type: ignore[union-attr]
        scrapped.update({report.key: report.scrapped for report in reports if report.scrapped is not None})
        needed: dict[StepKey, float] = {}
        for order in {report.key[0] for report in reports}:
            needed |= needed_quantities(steps_of(self.problem, self.problem.job_by_id[order]), scrapped)
        for report in reports:
            try:
                self._enter(report, plan.get(report.key), needed[report.key], scrapped[report.key])
            except InputError as error:
                self.refused += error.issues

    def _enter(self, report: FloorReport, planned: Placement | None, needed: float, scrapped: float) -> None:
        key, known, before = report.key, self.facts.get(report.key), self.made_before(report.key)
        if known is not None and known.assumed == "all":
            end = known.end if known.end is not None else max(self.now, planned.end if planned else 0)
            planned, known = placement_of(known, end), None
        made = report.made if report.remaining is None else needed - report.remaining
        if report.rework:
            made = (needed if made is None else made) - report.rework
        scrapped = max(0, scrapped - sum(run.scrapped for run in self.parts[key]))
        if self._is_old_news(report, made) and known is None and not scrapped:
            self.note_not_begun(key, quantity=0 if made is None else max(0, made) - before)
            return
        was_done = known is not None and known.end is not None and not known.is_assumed
        is_over = (made is not None and made >= needed) or (was_done and report.state == "partly")
        fact, is_untimed = run_of(
            self.problem, replace(report, state="done") if is_over else report, known, planned, self.now
        )
        quantity = self.problem.step_by_key[key].quantity
        if fact.end is not None:
            quantity = quantity if made is None else max(0, made) - before
        elif made is not None:
            fact, quantity = replace(fact, remaining_quantity=tidy_quantity(needed - made)), needed - before
        elif known is not None and known.end is None:
            fact = _with_last_count(fact, known, self.now)
            quantity = (known.quantity or quantity) - (scrapped - known.scrapped)  # New scrap is made again.
        self.facts[key] = replace(fact, quantity=tidy_quantity(quantity), scrapped=scrapped)
        self.untimed.update([key] if is_untimed else [])

    def _is_old_news(self, report: FloorReport, made: float | None) -> bool:
        """Whether the report only repeats or corrects what the step's earlier runs have made."""
        runs = [run for run in self.parts[report.key] if not is_mere_note(run)]
        if not runs or report.state == "running":
            return False
        if made is not None:
            return made <= self.made_before(report.key)
        return report.state == "stopped" or any(report.end == run.end for run in runs)


def is_mere_note(run: Fact) -> bool:
    """Whether the part run only says that the work had not begun by then."""
    return not run.took_time and not run.quantity and not run.scrapped


def _with_last_count(fact: Fact, known: Fact, now: int) -> Fact:
    """Keeps the known remaining quantity and expected end, if a new report only says "still running"."""
    if fact.expected_end is None and (known.expected_end or 0) > now:
        fact = replace(fact, expected_end=known.expected_end)
    if known.remaining_quantity is None:
        return fact
    return replace(fact, remaining_quantity=known.remaining_quantity, reported_at=known.reported_at)
