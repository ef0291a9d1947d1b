"""Searchers for shapes that are recognised from the data."""

from collections.abc import Callable

from core.solvers.instance import Instance
from core.solvers.run import Run
from core.solvers.search.searcher import Searcher

# Called with the run (for `prepare` and the seed), the instance to search, and the worker's number.
MakeSearcher = Callable[[Run, Instance, int], Searcher]


def fast_path(instance: Instance) -> MakeSearcher | None:
    """The searcher made for this instance's shape, if one handles all its rules and its objective."""
    return None
