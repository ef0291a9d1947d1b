"""The state of a bar's work, in a planner's words."""

from core.language import marked_as, tr

_STATE_NAMES = {
    "done": marked_as("state of an operation", "Done"),
    "running": marked_as("state of an operation", "Running"),
    "frozen": marked_as("state of an operation", "Frozen"),
    "pinned": marked_as("state of an operation", "Pinned"),
    # Translators: Nobody has reported it, but by the plan it should be done.
    "assumed done": marked_as("state of an operation", "Assumed done"),
    # Translators: Nobody has reported it, but by the plan it should be running.
    "assumed running": marked_as("state of an operation", "Assumed running"),
}


def state_text(state: str) -> str:
    """For a key of `PlanData.known_state`, or "pinned". Work that only waits has no text."""
    return tr(_STATE_NAMES[state]) if state else ""
