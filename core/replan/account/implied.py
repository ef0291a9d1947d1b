"""Work that nobody has reported, but that must have been done for reported work to begin."""

from msgspec.structs import replace

from core.evaluate.running import finish_of, placement_of
from core.model import Fact, Placement, Step, StepKey
from core.model.quantities import tidy_quantity
from core.model.routing import steps_of
from core.replan.account.ledger import Ledger, is_mere_note
from core.replan.account.reports import fact_as_planned


def enter_implied_work(ledger: Ledger, plan: dict[StepKey, Placement]) -> set[StepKey]:
    """Enters the steps that must have run because a follower is reported, and gives their keys.

    A step's own report wins if it is at least as new as its follower's.
    """
    implied: set[StepKey] = set()
    runs = (*ledger.facts.values(), *(run for runs in ledger.parts.values() for run in runs))
    for order in dict.fromkeys(run.job for run in runs if run.assumed != "all"):
        steps = ledger.problem.steps[order]
        claims: dict[int, tuple[int, bool]] = {}  # By position: when it was vouched for, and if as finished.
        for position, step in reversed(list(enumerate(steps))):
            claim, heard = claims.get(position), ledger.last_heard(step.key)
            if claim is not None and (heard is None or heard < claim[0]):
                implied.add(step.key)
                _enter(ledger, step, plan.get(step.key), is_finished=claim[1])
            else:
                claim = None
            fact = ledger.facts.get(step.key)
            if fact is not None and fact.assumed != "all":
                moment = ledger.now if fact.end is not None or heard is None else heard
                claim = max(claim or (0, False), (moment, fact.end is not None))
            for run in ledger.parts.get(step.key, ()):
                if run.assumed != "all" and ledger.made_before(step.key) > 0 and (run.quantity or 0) > 0:
                    claim = max(claim or (0, False), (run.reported_at or 0, False))
            if claim is not None:
                for leader in (at for at in step.leaders if not _began_before_rest(ledger, step, steps[at])):
                    passed_on = claim[0], claim[1] or not steps[leader].overlaps
                    claims[leader] = max(claims.get(leader, passed_on), passed_on)
    return implied


def _began_before_rest(ledger: Ledger, step: Step, leader: Step) -> bool:
    """Whether the leader was reopened after the step began, for another part or for scrap in another branch.

    The step then does not imply that the rest of the leader is done.
    """
    made = ledger.made_before(leader.key)
    if made <= 0:
        return False
    planned = next(each for each in steps_of(ledger.problem, leader.job) if each.key == leader.key)
    runs = [ledger.facts.get(step.key), *(run for run in ledger.parts.get(step.key, ()) if run.quantity)]
    began = max((run.start for run in runs if run is not None), default=ledger.now)
    reopened = max(run.reported_at or 0 for run in ledger.parts[leader.key] if not is_mere_note(run))
    return began < reopened and (step.part is not None or made >= tidy_quantity(planned.quantity))


def _enter(ledger: Ledger, step: Step, planned: Placement | None, is_finished: bool) -> None:
    """Enters one implied step. One with no run and no place in the plan was skipped, and gets no fact."""
    key, fact = step.key, ledger.facts.get(step.key)
    if fact is None:
        if planned is None and ledger.parts.get(key):
            planned = placement_of(replace(ledger.parts[key][-1], start=ledger.now), ledger.now)
        if planned is not None:
            ledger.facts[key] = replace(fact_as_planned(planned, is_finished), quantity=step.quantity)
            ledger.untimed.add(key)
    elif fact.end is None and is_finished:
        end = max(finish_of(ledger.problem, fact, ledger.now), fact.reported_at or fact.start)
        ledger.facts[key] = ended(fact, min(end, ledger.now), step)
        ledger.untimed.update([key] if fact.assumed == "all" else [])


def ended(fact: Fact, end: int, step: Step) -> Fact:
    """The fact with an assumed end. What was reported of it stays."""
    return replace(fact, end=end, assumed="all" if fact.assumed == "all" else "end", quantity=step.quantity)
