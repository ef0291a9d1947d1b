"""Working time and the time of day, found by walking from a stretch nearby."""

from core.solvers.kernel import inlined
from core.solvers.search.general.records import Records


@inlined
def worked_by(stretches: Records, stretch: int, moment: int) -> int:
    """For a moment before the given stretch, the answer is that stretch's beginning."""
    while stretches[stretch].end <= moment:
        stretch += 1
    return max(moment - stretches[stretch].offset, stretches[stretch].worked_begin)


@inlined
def stretch_at(stretches: Records, stretch: int, worked: int) -> int:
    """The stretch in which work goes on after that much is done."""
    while stretches[stretch].worked_end <= worked:
        stretch += 1
    while stretches[stretch].worked_begin > worked:
        stretch -= 1
    return stretch


@inlined
def start_of(stretches: Records, stretch: int, worked: int) -> int:
    return worked + stretches[stretch_at(stretches, stretch, worked)].offset


@inlined
def unbroken_from(stretches: Records, stretch: int, worked: int, duration: int) -> int:
    """The least working time, from `worked` on, at which `duration` fits in one stretch."""
    stretch = stretch_at(stretches, stretch, worked)
    while worked + duration > stretches[stretch].worked_end:
        stretch += 1
        worked = stretches[stretch].worked_begin
    return worked


@inlined
def worked_since(stretches: Records, stretch: int, worked: int, moment: int) -> int:
    """The working time between `moment` and the later point `worked`, which lies in the given stretch."""
    while stretches[stretch].worked_begin > 0 and stretches[stretch - 1].end > moment:
        stretch -= 1
    return worked - worked_by(stretches, stretch, moment)
