"""A diagnosis in a planner's words."""

from core.replan.conflict import Conflict, Diagnosis


def diagnosis_lines(diagnosis: Diagnosis) -> list[str]:
    has_plan = diagnosis.result.has_plan
    if not diagnosis.conflicts:
        if has_plan:
            return ["Nothing is in conflict: there is a plan that keeps every rule."]
        return ["Neither a plan nor a conflict was found in the time given. Allow more time."]
    lines = [line for conflict in diagnosis.conflicts for line in _conflict_lines(conflict)]
    if not has_plan:
        return [*lines, "No plan was found in time even so. Loosen one of these, and plan again."]
    return [*lines, "The nearest plan found needs this:", *(f"• {change}" for change in diagnosis.changes)]


def _conflict_lines(conflict: Conflict) -> list[str]:
    if len(conflict.limits) == 1:
        heading = "This cannot hold, whatever the other deadlines, pins and limits:"
    elif conflict.is_minimal:
        heading = "These cannot all hold, though without any one of them the others can:"
    else:
        heading = "These cannot all hold:"
    return [heading, *(f"• {reason}" for reason in conflict.reasons), ""]
