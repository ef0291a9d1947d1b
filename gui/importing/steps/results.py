"""What a new table or column holds. For a column, one choice gives its unit too."""

from core.io.importing.options import UNUSED, Choice
from core.io.importing.recipe import KINDS
from core.language import marked

TABLE_KINDS = {UNUSED: marked("Values for another table to look up")} | {
    kind: words for kind, words in KINDS.items() if kind not in (UNUSED, "details")
}
# Each key is a meaning, and for a time its unit.
RESULTS = {
    "duration h": marked("The time for the whole quantity, in hours"),
    "duration min": marked("The time for the whole quantity, in minutes"),
    "duration s": marked("The time for the whole quantity, in seconds"),
    "per_piece h": marked("The time for one piece, in hours"),
    "per_piece min": marked("The time for one piece, in minutes"),
    "per_piece s": marked("The time for one piece, in seconds"),
    "rate h": marked("Pieces per hour"),
    "rate min": marked("Pieces per minute"),
    "setup h": marked("The set-up time, in hours"),
    "setup min": marked("The set-up time, in minutes"),
    "quantity": marked("The quantity"),
    "order": marked("The order"),
    "product": marked("The product"),
    "step": marked("The operation"),
    "machine": marked("The machine"),
    "due": marked("The due date"),
    "": marked("Something else"),
}


def choices_for(result: str, table: str, column: str) -> tuple[Choice, ...]:
    meaning, _, unit = result.partition(" ")
    choices = [Choice("meaning", meaning, table, column)] if meaning else []
    if unit:
        choices.append(Choice("unit", unit, table, column))
    if meaning == "duration":
        choices.append(Choice("basis", "order", table, column))
    return tuple(choices)
