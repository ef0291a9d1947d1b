"""Keeps a plan from being made in the past: the project's now may have fallen behind the clock."""

from core.daily.clock import is_behind, likely_now
from core.io.time_words import TimeWords
from core.language import marked, tr
from core.replan.progress import now_of
from gui.day.notices import new_day_text
from gui.messages import choose
from gui.replan.changing import day_until, present_plan, present_shop, record
from gui.window.project_window import ProjectWindow

BUTTONS = {
    "start_day": marked("Start the day…"),
    "report": marked("Report progress…"),
    "went_to_plan": marked("All went to plan"),
    "from_now": marked("Plan from now"),
    "anyway": marked("Plan from {moment} anyway"),
}


def catch_up(window: ProjectWindow) -> bool:
    """Whether to go on planning. The data must have no issues."""
    project, session = window.document.project, window.session
    if not is_behind(project) or (problem := present_shop(window)) is None:
        return True
    if session.past_now_accepted == now_of(problem):
        return True
    plan, now = present_plan(window), likely_now(project)
    words = TimeWords(problem.time_unit, problem.start)
    since = words.clock_text(now_of(problem), beside=now)
    if plan:
        text = tr(
            "The plan knows only what happened until {moment}, so work could be planned in the past.",
            moment=since,
        )
        offered = (
            ["start_day", "went_to_plan"] if new_day_text(window.document) else ["went_to_plan", "report"]
        )
    else:
        text = tr("The plan starts at {moment}, so work would be planned in the past.", moment=since)
        offered = ["from_now"]
    buttons = {key: tr(BUTTONS[key], moment=since) for key in (*offered, "anyway")}
    answer = choose(window, tr("It is now {moment}.", moment=words.moment_text(now)), [text], buttons)
    if answer in ("start_day", "report"):
        from gui.day.commands import report_progress, start_the_day

        (start_the_day if answer == "start_day" else report_progress)(window)
    elif answer == "anyway":
        session.past_now_accepted = now_of(problem)
    elif answer is not None:
        # Translators: A step that can be undone: the plan's present moment was moved to the clock's.
        record(window, tr("Set now"), day_until(window, now, as_planned=True))
    return answer in ("anyway", "went_to_plan", "from_now")
