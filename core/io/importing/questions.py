"""What a file leaves open, and the flag that settles it."""

from collections.abc import Mapping
from dataclasses import dataclass

from core.io.importing.options import (
    ALL,
    EACH_ROW,
    NONE,
    NOT_NEEDED,
    SETTLED_BY_A_WORD,
    UNUSED,
    Choice,
    Topic,
)
from core.io.importing.typed_days import with_english_days
from core.language import ENGLISH, current_language, marked, tr
from core.model import Issue

_FLAGS = {
    "unit": "--unit", "basis": "--times-per", "date_order": "--date-order", "decimal": "--decimal",
    "priority": "--priority", "columns": "--columns", "matrix_rows": "--matrix-rows",
    "encoding": "--encoding", "working_hours": "--shifts", "people": "--people",
} | {topic: flag for topic, (flag, _, _) in SETTLED_BY_A_WORD.items()}  # fmt: skip
_FLAGS_FOR_A_COLUMN = {
    "meaning": "--map", "leave_out": "--leave-out", "outside": "--outside",
    "rate": "--rate", "renamed": "--renamed",
}  # fmt: skip
_MAY_END_IN_ROWS = ("columns", "repeats")  # With the answer that each row is an order.
# For a text that only says what was found.
_PROMPTS = {
    "unit": marked("Which unit is it?"),
    "sheet": marked("Which of them should be planned?"),
    "repeats": marked("What are they?"),
    "kind": marked("How should it be used?"),
    "bad_rows": marked("Do you want to go on?"),
    "no_time": marked("What does that mean?"),
    "hours": marked("Do you want to go on?"),
    "finished": marked("Should they be planned?"),
}
_QUESTION_MARKS = frozenset("?？؟")
_MOST_FLAGS = 5


def translated(answers: Mapping[str, str]) -> dict[str, str]:
    """The answers to a question, from a table of marked texts."""
    return {value: tr(words) for value, words in answers.items()}


@dataclass(frozen=True)
class Question:
    topic: Topic
    place: str
    text: str
    answers: dict[str, str]  # Each value, with its words for a planner.
    sheet: str | None = None
    column: str | None = None  # For a question about a role or a kind of sheet, that role or kind.
    has_guess: bool = False  # Whether the evidence for the first answer is strong enough to preselect it.
    cause: str = ""  # Why it is asked, for a command's user, who does not see the sheet.
    typed: str = ""  # An example, if an answer may also be typed.

    label: str = ""  # `column` in words, where that is not simply a name from the file.
    is_time_unit: bool = False  # Whether its answers are the units in which times are written.

    @property
    def subject(self) -> tuple[str, str | None, str | None]:
        return self.topic, self.sheet, self.column

    @property
    def wording(self) -> str:
        """The text as the window shows it, where it must be a question."""
        is_asking = not _QUESTION_MARKS.isdisjoint(self.text)
        if is_asking or (len(self.answers) == 1 and self.topic != "hours"):
            return self.text
        return f"{self.text} {tr(_PROMPTS.get(self.topic, marked('Which is right?')))}"

    def choice(self, value: str) -> Choice:
        if self.topic == "working_hours" and value not in self.answers:
            value = with_english_days(value)
        if self.topic == "sheet" and value != ALL:
            return Choice("kind", self.column or "", value)
        if value == EACH_ROW and self.topic in _MAY_END_IN_ROWS:
            return Choice("key", value, self.sheet)
        if self.topic == "role" and value == NOT_NEEDED:
            return Choice("kind", UNUSED, self.sheet)
        if self.topic == "role" and value == NONE:
            return Choice("no_column", NONE, self.sheet, self.column)
        if self.topic == "role":
            return Choice("meaning", self.column or "", self.sheet, value)
        return Choice(self.topic, value, self.sheet, self.column)

    def as_issue(self) -> Issue:
        """The question as an error, with the flags that settle it.

        Commands are in English, so no flags are given in another language.
        """
        if current_language().code != ENGLISH.code:
            return Issue(
                self.place, self.wording, tr("Import the file in the window, and answer this there.")
            )
        shown = [value for at, value in enumerate(self.answers) if at < _MOST_FLAGS or value in (NONE, ALL)]
        flags = " or ".join(map(self._flag, shown or [self.typed]))
        guess = " The first is the likeliest." if self.has_guess and len(shown) > 1 else ""
        return Issue(self.place, f"{self.cause} {self.text}".strip(), f"Settle it with {flags}.{guess}")

    def _flag(self, value: str) -> str:
        if self.topic == "kind":
            return f'--sheet "{self.sheet}={value}"'
        if self.topic == "repeated_steps":
            return f'--map "{self.column}={value}"'
        if self.topic == "steps":
            return f'--steps "{self.sheet}={value}"'
        if self.topic == "machines":
            return f'--changeovers-for "{self.sheet}={value}"'
        if self.topic == "sheet":
            names = [name for name in self.answers if name != ALL] if value == ALL else [value]
            return " ".join(f'--sheet "{name}={self.column}"' for name in names)
        if self.topic in _FLAGS_FOR_A_COLUMN:
            return f'{_FLAGS_FOR_A_COLUMN[self.topic]} "{self.column}={value}"'
        if self.topic == "role":
            return f"--no-column {self.column}" if value == NONE else f'--map "{value}={self.column}"'
        if self.topic == "basis" and value == "rate":
            return '--map "HEADER=rate"'
        if self.topic == "key" or (value == EACH_ROW and self.topic in _MAY_END_IN_ROWS):
            return f'--order-key "{value}"'
        if self.topic == "unit" and ":" in value:
            return f'--unit-of "{self.column}={value}"'
        return f'{_FLAGS[self.topic]} "{value}"' if " " in value else f"{_FLAGS[self.topic]} {value}"
