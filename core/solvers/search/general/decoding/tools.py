"""Mounted tools. Like a machine, a tool serves its work in the order of the list."""

from core.solvers.instance import NONE
from core.solvers.kernel import inner
from core.solvers.search.general.records import Option, Plan, Shop


@inner
def wait_for_tools(shop: Shop, plan: Plan, option: Option, free: int, cause: int) -> tuple[int, int, bool]:
    """When both the machine and the tools are free, who frees them, and whether a tool has to be moved."""
    is_moved = False
    for link in range(option.first_tool, option.last_tool):
        tool = plan.tools[shop.links[link]]
        is_moved |= tool.machine != NONE and tool.machine != option.machine
        if tool.free > free:
            free, cause = tool.free, tool.user
    return free, cause, is_moved


@inner
def mount_tools(shop: Shop, plan: Plan, option: Option, operation: int) -> None:
    for link in range(option.first_tool, option.last_tool):
        tool = plan.tools[shop.links[link]]
        tool.machine, tool.free, tool.user = option.machine, plan.times[operation].end, operation
