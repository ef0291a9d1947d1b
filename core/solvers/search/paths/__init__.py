"""Searchers for shapes that are recognised from the data."""

import pkgutil
from collections.abc import Callable

from core.solvers.instance import Instance
from core.solvers.run import Run
from core.solvers.search.paths import shape
from core.solvers.search.searcher import Searcher

# Called with the run (for `prepare` and the seed), the instance to search, and the worker's number.
MakeSearcher = Callable[[Run, Instance, int], Searcher]

# The first that fits is taken. They are named, so that only that one is loaded.
PATHS = (
    (shape.is_load_balancing, "one_stage.loads:LoadSearcher"),
    (shape.is_one_stage_lateness, "one_stage.lateness:LatenessSearcher"),
    (shape.is_package_lines, "one_stage.spread:SpreadSearcher"),
    (shape.is_flow_line, "flow_line.searcher:FlowLineSearcher"),
    (shape.is_flow_line_lateness, "flow_line.lateness:FlowLatenessSearcher"),
    (shape.is_flexible_flow, "flexible_flow.searcher:FlexibleFlowSearcher"),
    (shape.is_job_shop, "job_shop.searcher:JobShopSearcher"),
)
# These are for shops that fail `shape.is_plain`. Each shape lists the rules that it handles.
OTHER_PATHS = (
    (shape.is_no_wait_line, "no_wait:NoWaitSearcher"),
    (shape.is_blocking_shop, "blocking.searcher:BlockingSearcher"),
    (shape.is_assembly_shop, "job_shop.searcher:JobShopSearcher"),
)


def fast_path(instance: Instance) -> MakeSearcher | None:
    """The searcher made for this instance's shape, if one handles all its rules and its objective."""
    paths = PATHS if shape.is_plain(instance) else OTHER_PATHS
    name = next((name for fits, name in paths if fits(instance)), None)
    return None if name is None else pkgutil.resolve_name(f"{__name__}.{name}")
