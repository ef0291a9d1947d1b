"""Each measure as a goal, in a planner's words."""

from core.language import marked

GOAL_NAMES = {
    "weighted_tardiness": marked("Least lateness"),
    "weighted_late_jobs": marked("Fewest late orders"),
    "makespan": marked("Earliest finish"),
    "changeover_time": marked("Least changeover time"),
    "operating_cost": marked("Lowest operating cost"),
    "max_tardiness": marked("Smallest worst delay"),
    "weighted_flow_time": marked("Shortest lead times"),
    "weighted_late_work": marked("Least work done late"),
    "weighted_earliness": marked("Least finishing early"),
    "weighted_time_in_shop": marked("Least time in the shop"),
    "package_spread": marked("Packages finished together"),
    "plan_change": marked("Fewest changes to the plan"),
}
