"""Updates locked queues after a move by hand, and turns pinned starts into a locked queue."""

from collections.abc import Container, Mapping, Sequence

from core.evaluate.settled import Settled
from core.model import Placement, ShopProblem, StepKey
from core.model.sequences import sequences, with_sequences
from core.solvers.adjust.outcome import Wish
from core.solvers.adjust.pins import with_pins


def requeued(
    problem: ShopProblem,
    placed: Mapping[StepKey, Placement],
    settled: Container[StepKey],
    wishes: Sequence[Wish],
) -> ShopProblem:
    """The problem with its locked queues updated after these moves.

    Work that is dropped among a queue's entries joins them, and an entry that is dropped elsewhere leaves
    them. The same object comes back if no queue changes.
    """
    moving, changed = {wish.key for wish in wishes}, {}
    for machine, listed in sequences(problem).items():
        staying = [each for key, each in placed.items() if each.machine == machine and key not in moving]
        # As on the chart, work that is dropped on the first half of an operation goes before it.
        turns = {each.key: (each.start + each.end) / 2 for each in staying if each.key not in settled}
        last_entry = max((turns[key] for key in listed if key in turns), default=0)
        first_other = min((turn for key, turn in turns.items() if key not in listed), default=float("inf"))
        queue = [key for key in listed if key not in moving]
        for wish in sorted(wishes, key=lambda wish: wish.start):
            if wish.machine == machine and wish.start < (first_other if wish.key in listed else last_entry):
                behind = (at for at, key in enumerate(queue) if turns.get(key, 0) > wish.start)
                queue.insert(next(behind, len(queue)), wish.key)
        if queue != listed:
            changed[machine] = queue
    return with_sequences(problem, changed) if changed else problem


def with_queue_for_pins(problem: ShopProblem, machine: str) -> ShopProblem:
    """The problem with the machine's pinned starts replaced by a locked queue in the same order.

    Work that the previous plan has ahead of the last of them is in the queue too, and so keeps its turn.
    """
    settled = Settled(problem).placed
    open_steps = {key: step for key, step in problem.step_by_key.items() if key not in settled}
    pins = {key: step.pin for key, step in open_steps.items() if step.pin and step.pin.machine == machine}
    pinned = {key: pin.start for key, pin in pins.items() if pin.start is not None}
    planned = {
        placed.key: placed.start
        for placed in problem.previous
        if placed.machine == machine
        and placed.key in open_steps
        and placed.start < max(pinned.values(), default=0)
    }
    starts = planned | pinned
    return with_sequences(
        with_pins(problem, dict.fromkeys(pinned)), {machine: sorted(starts, key=starts.__getitem__)}
    )
