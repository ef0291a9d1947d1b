"""A diagnosis in a planner's words."""

from core.language import tr
from core.replan.why_no_plan.conflict import Conflict
from core.replan.why_no_plan.diagnosis import Diagnosis


def diagnosis_lines(diagnosis: Diagnosis) -> list[str]:
    """Empty lines divide the paragraphs."""
    has_plan = diagnosis.result.has_plan
    if not diagnosis.conflicts:
        if has_plan:
            return [tr("Nothing is in conflict: there is a plan that keeps every rule.")]
        if diagnosis.result.status == "infeasible":
            return [tr("No plan keeps every rule, even with all deadlines, pins and limits lifted.")]
        return [tr("Neither a plan nor a conflict was found in the time given. Allow more time.")]
    lines = [line for conflict in diagnosis.conflicts for line in _conflict_lines(conflict)]
    if has_plan:
        # Translators: the plan that needs the smallest change to the rules. A list of changes follows.
        lines.append(tr("The nearest plan found needs this:"))
        lines += [f"• {change}" for change in diagnosis.changes]
    else:
        lines.append(tr("No plan was found in the time given. Loosen one of these rules, and plan again."))
    if others := [f"• {' '.join(remedy.changes)}" for remedy in diagnosis.alternatives]:
        # Translators: a list follows, of other changes that would also give a plan.
        heading = tr("Or instead, just this:") if len(others) == 1 else tr("Or instead, one of these:")
        lines += ["", heading, *others]
    return lines


def _conflict_lines(conflict: Conflict) -> list[str]:
    if len(conflict.limits) == 1:
        heading = tr("No plan can keep this rule, even without all other deadlines, pins and limits:")
    elif conflict.is_minimal:
        heading = tr("No plan can keep all of these rules. If you give up any one, the others can be kept:")
    else:
        heading = tr("No plan can keep all of these rules:")
    return [heading, *(f"• {reason}" for reason in conflict.reasons), ""]
