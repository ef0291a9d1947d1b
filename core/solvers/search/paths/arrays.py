"""Array chores for kernels, which cannot assign one slice to another."""

from typing import Any

from numpy.typing import NDArray

from core.solvers.kernel import inlined


@inlined
def copy(source: NDArray[Any], target: NDArray[Any], count: int) -> None:
    for index in range(count):
        target[index] = source[index]


@inlined
def move(values: NDArray[Any], origin: int, destination: int) -> None:
    """Move one item, closing up the ones between."""
    value = values[origin]
    for index in range(origin, destination):
        values[index] = values[index + 1]
    for index in range(origin, destination, -1):
        values[index] = values[index - 1]
    values[destination] = value
