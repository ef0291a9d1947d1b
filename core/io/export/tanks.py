"""The columns of a work list that name the tanks before and after an operation."""

from collections import defaultdict

from core.cells.values.quoting import name_cell
from core.evaluate.layout import Layout
from core.io.export.shop_fields import Field, keyed_field
from core.model import StepKey


def tank_fields(layout: Layout) -> list[Field]:
    """A tank is any machine that stays occupied until its work moves on."""
    sources: dict[StepKey, set[str]] = defaultdict(set)
    targets: dict[StepKey, set[str]] = defaultdict(set)
    for tank in (visit for visit in layout.visits if visit.held_for):
        for follower in tank.held_for:
            sources[follower.placed.key].add(tank.machine.id)
        for leader in tank.leaders:
            targets[leader.placed.key].add(tank.machine.id)
    return [_field("draws_from", sources), _field("fills", targets)]


def _field(key: str, tanks: dict[StepKey, set[str]]) -> Field:
    cells = {step: name_cell(", ".join(sorted(names))) for step, names in tanks.items()}
    return keyed_field(key, lambda work: cells.get(work.placed.key), is_usual=True, is_text=True)
