"""From a plan with much overtime down to remedies of every size."""

from collections.abc import Iterator

from core.advice.findings import Findings
from core.advice.overtime.cutting import Cutter
from core.advice.remedies import Overtime, Remedies, combined, overtime_seconds
from core.advice.trials import Bench, Trial
from core.advice.trimming import Trimmer, plan_after_cuts, without_idle_overtime

SIZES_TO_SEARCH = (0.45, 0.17, 0.06)  # As shares of the overtime that a plan works if it may have all.
NEXT_SIZE = 0.5  # The hours of each remedy, as a share of those of the one before it.


class Descent:
    def __init__(self, bench: Bench, findings: Findings, allowed: list[Overtime]) -> None:
        self._bench, self._findings, self._allowed = bench, findings, allowed

    def with_all_overtime(self, trial: Trial) -> Trial | None:
        """The same order of work. Only the overtime that it then works is kept."""
        wide = self._bench.retimed(combined(trial.remedies, self._allowed), trial)
        return wide and without_idle_overtime(self._bench, wide)

    def sizes_from(self, trial: Trial | None) -> Iterator[Trial]:
        """Each is trimmed, and has fewer hours than the last. It ends when no order is saved."""
        while trial is not None and self._findings.gain(trial) > 0:
            yield (trial := self.trimmed(trial))
            trial = self._smaller(trial)

    def cut_to(self, trial: Trial, most_seconds: float) -> Trial | None:
        """An order that is on time without a remedy stays so, even if that takes more overtime."""
        findings = self._findings
        cutter = Cutter(trial, findings.present.tardiness, self._bench.require_time)
        cutter.trim()
        cutter.give_up_orders(most_seconds, trial.problem.job_by_id.keys() - findings.baseline.late.keys())
        return plan_after_cuts(self._bench, trial, cutter)

    def trimmed(self, trial: Trial) -> Trial:
        return Trimmer(self._bench, trial, self._findings.baseline.late.keys(), self._findings.present).trim()

    def _smaller(self, trial: Trial) -> Trial | None:
        """Its order of work may depend on its overtime. The baseline's then takes the first days of it."""
        seconds = overtime_seconds(trial.remedies)
        if sum(isinstance(each, Overtime) for each in trial.remedies) < 2:
            return None
        smaller = self.cut_to(trial, NEXT_SIZE * seconds)
        if smaller and overtime_seconds(smaller.remedies) <= (1 + NEXT_SIZE) / 2 * seconds:
            return smaller
        return self._bench.retimed(_first_days(trial.remedies, NEXT_SIZE * seconds), self._findings.baseline)


def sizes_to_search(widest: Trial) -> list[Remedies]:
    """Its first days, on the machines that use them. Early hours help all later work, in whatever order."""
    seconds = overtime_seconds(widest.remedies)
    return [_first_days(widest.remedies, share * seconds) for share in SIZES_TO_SEARCH]


def _first_days(remedies: Remedies, most_seconds: float) -> Remedies:
    """Remedies are in order of time."""
    return tuple(
        each
        for at, each in enumerate(remedies)
        if not isinstance(each, Overtime) or overtime_seconds(remedies[: at + 1]) <= most_seconds
    )
