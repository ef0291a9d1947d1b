"""Chooses what to add to a set of remedies next, other than overtime."""

from collections.abc import Sequence
from itertools import islice

from core.advice.findings import Findings
from core.advice.proposals import Proposal, Proposer
from core.advice.remedies import Overtime, Parts, Remedies, Split, combined, postponed, with_remedies
from core.advice.trials import Bench, Trial
from core.model import find_issues
from core.model.remedy_terms import RemedyTerms

TRIALS_PER_PART = 5  # For trimming, with an allowance for the search before it.
NEARLY_AS_GOOD = 0.25


class Grower:
    def __init__(self, bench: Bench, findings: Findings, terms: RemedyTerms) -> None:
        self._bench, self._findings, self._terms = bench, findings, terms

    def best_step(self, trial: Trial, kinds: Sequence[type]) -> Trial | None:
        """With the proposal that does most for its cost, or else the first, which a search may make good."""
        if not trial.late:
            return None
        proposer = Proposer(self._bench.problem, trial, self._terms)
        most = None if self._bench.is_cheap(TRIALS_PER_PART) else 1  # A large shop has time for few trials.
        usable = ((each for each in proposer.of_kind(kind) if self.can_apply(each.added)) for kind in kinds)
        proposals = [each for of_kind in usable for each in islice(of_kind, most)]
        fitting = (each for each in proposals if self.can_trim(combined(trial.remedies, each.added)))
        tried = [larger for each in fitting if (larger := self._tried(trial, each)) is not None]

        def worth(larger: Trial) -> float:
            """The cost so far counts in part, so that the steps grow with it."""
            nearer = sum(1 - larger.late.get(name, 0) / seconds for name, seconds in trial.late.items())
            saved = self._findings.gain(larger) - self._findings.gain(trial)
            cost = self._findings.cost(larger) - self._findings.cost(trial) / 2
            return (saved + nearer / 2) / max(cost, 1e-9)

        if not tried:
            first = combined(trial.remedies, proposals[0].added) if proposals else ()
            is_worth_it = first and self.can_trim(first)
            return self._bench.searched(first, trial, trial.late.keys()) if is_worth_it else None
        rated = [(worth(each), each) for each in tried]
        highest, best = max(rated, key=lambda pair: pair[0])
        good = [each for value, each in rated if value > highest * NEARLY_AS_GOOD and each is not best]
        return self._together(trial, best, good) if trial.remedies else best

    def _together(self, trial: Trial, best: Trial, others: list[Trial]) -> Trial:
        """With the other good steps that save further orders, since each round is dear in a large shop."""
        remedies, late = best.remedies, set(best.late)
        for other in others:
            if late - other.late.keys() and not postponed(other.remedies) - postponed(trial.remedies):
                remedies = combined(remedies, [each for each in other.remedies if each not in trial.remedies])
                late &= other.late.keys()
        if remedies == best.remedies or not self.can_trim(remedies):
            return best
        return self._bench.retimed(remedies, best, best.late.keys()) or best

    def _tried(self, trial: Trial, proposal: Proposal) -> Trial | None:
        remedies = combined(trial.remedies, proposal.added)
        if remedies == trial.remedies:
            return None
        return self._bench.retimed(remedies, proposal.start, trial.late.keys())

    def can_trim(self, remedies: Remedies) -> bool:
        """In the time that is left. Until there is any advice, with room for a second attempt."""
        attempts = 1 if self._findings.best() else 2
        parts = sum(not isinstance(each, Overtime) for each in remedies)
        return parts <= 1 or self._bench.has_time_for(attempts * TRIALS_PER_PART * parts)

    def can_apply(self, added: Remedies) -> bool:
        """Other rules may name an operation that lots or parts would replace, or limit their number."""
        has_split = any(isinstance(each, Split | Parts) for each in added)
        return not has_split or not find_issues(with_remedies(self._bench.problem, added))
