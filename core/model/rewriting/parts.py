"""An operation in parts, as parallel steps."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING

from msgspec.structs import replace

from core.model.limits import MAX_PARTS
from core.model.pieces import piece_number

if TYPE_CHECKING:
    from core.model.routing import Step
    from core.model.shop import Job


def in_parts(job: Job, steps: Sequence[Step]) -> list[Step]:
    """Replaces a split step by its parts. Each part follows every part of its leaders."""
    chosen = {(split.operation, split.lot): split.quantities for split in job.splits}
    parted: list[Step] = []
    positions: list[range] = []
    for step in steps:
        name = step.operation.id
        leaders = tuple(position for leader in step.leaders for position in positions[leader])
        amounts = _amounts(step, chosen.get((name, step.lot), chosen.get((name, None))))
        positions.append(range(len(parted), len(parted) + len(amounts)))
        for part, (quantity, loss) in enumerate(amounts, 1):
            key = (job.id, name, piece_number(step.lot, part if len(amounts) > 1 else None))
            parted.append(replace(step, key=key, quantity=quantity, loss=loss, leaders=leaders))
    return parted


def _amounts(step: Step, chosen: Sequence[float] | None) -> list[tuple[float, float]]:
    """The good units and the loss of each part."""
    is_whole = step.quantity % 1 == 0 and all(each % 1 == 0 for each in chosen or ())
    count = min(len(chosen) if chosen else step.operation.parts, MAX_PARTS)
    count = min(count, int(step.quantity)) if is_whole else count
    if count <= 1 or not step.quantity > 0 or not all(0 < each < math.inf for each in chosen or ()):
        return [(step.quantity, step.loss)]
    if chosen:
        good = _with_none_empty(_shared_out(step.quantity, chosen[:count], is_whole))
        return list(zip(good, _shared_out(step.loss, good, is_whole and step.loss % 1 == 0), strict=True))
    good = _shared_out(step.quantity, [1] * count, is_whole)
    if not step.loss:
        return [(each, 0) for each in good]
    if not is_whole or step.loss % 1:
        return [(each, step.loss * each / step.quantity) for each in good]
    started = _shared_out(step.starts_with, [1] * count, is_whole)
    return [(each, begun - each) for each, begun in zip(good, started, strict=True)]


def _shared_out(total: float, weights: Sequence[float], is_whole: bool) -> list[float]:
    """Divides in proportion. Leftover whole units go to the largest remainders, then to the first."""
    whole = sum(weights)
    if math.isclose(total, whole, rel_tol=1e-12):
        return list(weights)
    exact = [total * weight / whole for weight in weights]
    if not is_whole:
        return exact
    shares: list[float] = [math.floor(each) for each in exact]
    by_remainder = sorted(range(len(shares)), key=lambda index: shares[index] - exact[index])
    for index in by_remainder[: round(total - sum(shares))]:
        shares[index] += 1
    return shares


def _with_none_empty(shares: list[float]) -> list[float]:
    """A part that was chosen small keeps one unit when its order shrinks."""
    for index, share in enumerate(shares):
        if share == 0:
            shares[shares.index(max(shares))] -= 1
            shares[index] = 1
    return shares
