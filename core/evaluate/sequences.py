"""The rule of a locked queue: its entries are the machine's next open operations, in their order."""

from itertools import pairwise

from core.evaluate.layout import Layout
from core.evaluate.report import step_violation
from core.evaluate.visit_rules import Violations
from core.language import marked
from core.model.sequences import sequences


def locked_queues(layout: Layout) -> Violations:
    """On a batch machine, neighbouring entries may share a batch, and so may the last and other work."""
    settled = layout.settled
    for machine, listed in sequences(layout.problem).items():
        others = {visit.step.key: visit for visit in layout.by_machine[machine] if not visit.is_settled}
        entries = []
        for key in listed:
            if key in others:
                entries.append(others.pop(key))
            elif key not in settled.placed and key not in settled.left_out:
                sentence = marked("{step} is in the locked queue of '{machine}', but is not planned there.")
                yield step_violation("sequence", key, sentence, machine=machine)
        pairs = [*pairwise(entries), *((entries[-1], other) for other in others.values() if entries)]
        for earlier, later in pairs:
            if later.placed.start < earlier.placed.start:
                sentence = marked(
                    "{step} runs before order '{order}', against the locked queue of '{machine}'."
                )
                yield later.broken("sequence", sentence, order=earlier.job.id)
