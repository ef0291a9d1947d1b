"""The titles of the columns of work lists, by key. Lists are written and read back with them."""

from core.language import marked_as, tr, unit_text

# Not plain "Part" for a split, which in many shops is the planner's own column for the part number.
TITLES = {
    # Translators: The place in the queue: 1, 2, 3. Keep all these titles short, and each different.
    "number": marked_as("column of a work list", "No."),
    # Translators: What is different from the last list, such as "new" or "was on Mill 2".
    "change": marked_as("column of a work list", "Change"),
    # Translators: Whose list a row belongs to, where many lists share one sheet.
    "list": marked_as("column of a work list", "List"),
    "start": marked_as("column of a work list", "Start"),
    "end": marked_as("column of a work list", "End"),
    "machine": marked_as("column of a work list", "Machine"),
    "order": marked_as("column of a work list", "Order"),
    "lot": marked_as("column of a work list", "Lot"),
    # Translators: The number of a share of an operation that is split between machines.
    "part": marked_as("column of a work list", "Split part"),
    "operation": marked_as("column of a work list", "Operation"),
    "operation_name": marked_as("column of a work list", "Operation name"),
    "batch": marked_as("column of a work list", "Batch"),
    "tool": marked_as("column of a work list", "Tool"),
    # Translators: The tools that the setter must bring.
    "needs": marked_as("column of a work list", "Needs"),
    "cleaning": marked_as("column of a work list", "Cleaning"),
    # Translators: The tank from which the operation takes its material.
    "draws_from": marked_as("column of a work list", "Draws from"),
    # Translators: The tank that the operation fills.
    "fills": marked_as("column of a work list", "Fills"),
    # Translators: The person who does the work.
    "with": marked_as("column of a work list", "With"),
    "product": marked_as("column of a work list", "Product"),
    "quantity": marked_as("column of a work list", "Quantity"),
    # Translators: The quantity to begin with: the good quantity plus the expected scrap.
    "start_with": marked_as("column of a work list", "Start with"),
    # Translators: Until when the finished work stays on its machine or in its tank.
    "held_until": marked_as("column of a work list", "Held until"),
    # Translators: The order's due date.
    "due": marked_as("column of a work list", "Due"),
    "family": marked_as("column of a work list", "Family"),
    # Translators: A group of orders that are delivered together.
    "package": marked_as("column of a work list", "Package"),
    # Translators: The colour, width or the like that the machine must be set to.
    "set_up_for": marked_as("column of a work list", "Set up for"),
    # Translators: How long the changeover takes.
    "changeover": marked_as("column of a work list", "Changeover"),
    "changeover_start": marked_as("column of a work list", "Changeover start"),
    # Translators: How long the work takes.
    "work": marked_as("column of a work list", "Work"),
    "note": marked_as("column of a work list", "Note"),
    # Translators: The box that the operator ticks.
    "done": marked_as("column of a work list", "Done"),
    # Translators: The operator writes here how many are still to be made.
    "remaining": marked_as("column of a work list", "Remaining"),
    # Translators: The operator writes here how many were spoiled.
    "scrap": marked_as("column of a work list", "Scrap"),
}
OWN_COLUMN = "own"  # The key of every column that the planner has named.
TO_FILL_IN = ("done", "remaining", "scrap")


def title_text(key: str, unit: str = "") -> str:
    return f"{tr(TITLES[key])} ({unit_text(unit)})" if unit else tr(TITLES[key])


def key_cell(key: str) -> str:
    """How a key is written in the hidden row of a list that is not in English."""
    return f"[{key}]"
