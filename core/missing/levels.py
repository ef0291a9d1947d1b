"""Which materials are being made for which, to refuse circles and absurd depth."""

from collections import defaultdict
from collections.abc import Iterable
from graphlib import CycleError, TopologicalSorter

from core.language import marked, tr
from core.model import InputError, Issue

MOST_LEVELS = 30
# Translators: "it" is a material. {circle} is a chain of materials, such as 'A' → 'B' → 'A'.
CIRCLE = marked(
    "It cannot be made, because its routings go round in a circle: {circle}. Each takes the next."
)
MEND_CIRCLE = marked(
    "Correct what these routings consume, add stock of one of them, or leave one of them out."
)
# Translators: "it" is a material, and the levels are those of a bill of materials. {levels} is 30.
TOO_DEEP = marked("It lies more than {levels} levels below '{material}'.")
MEND_DEPTH = marked("Check what the routings consume and produce.")


class Levels:
    def __init__(self) -> None:
        self._takers: dict[str, set[str]] = defaultdict(set)
        self._deepest: dict[str, tuple[int, str]] = {}  # Each material's level, and the one at its top.

    def enter(self, material: str, takers: Iterable[str]) -> int:
        """`takers` are the materials whose new orders lack it. Gives its level, from 1."""
        is_again = material in self._deepest
        self._takers[material].update(takers)
        if is_again:
            self._refuse_circle(material)
        level, top = max((self._deepest[each] for each in self._takers[material]), default=(0, material))
        if level >= MOST_LEVELS:
            text = tr(TOO_DEEP, levels=MOST_LEVELS, material=top)
            raise InputError(Issue(tr("Material '{material}'", material=material), text, tr(MEND_DEPTH)))
        self._deepest[material] = level + 1, top
        return level + 1

    def _refuse_circle(self, material: str) -> None:
        try:
            TopologicalSorter(self._takers).prepare()
        except CycleError as error:
            circle = " → ".join(f"'{name}'" for name in error.args[1])
            issue = Issue(
                tr("Material '{material}'", material=material), tr(CIRCLE, circle=circle), tr(MEND_CIRCLE)
            )
            raise InputError(issue) from None
