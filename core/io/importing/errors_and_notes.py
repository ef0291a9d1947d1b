"""What comes up while a file is read: errors, open questions, rows left out, and notes."""

from collections.abc import Iterable
from typing import Any, NamedTuple

from core.cells.values.words import name_key
from core.io.importing.options import Choice, ImportOptions, Topic, choices_of
from core.io.importing.phrase import Phrase, phrase
from core.io.importing.questions import Question
from core.language import ENGLISH, current_language, marked, tr_as
from core.model import InputError, Issue

MOST_ISSUES = 1_000

Row = tuple[Any, int]  # A table, and one of its rows.


class LeftOut(NamedTuple):
    sheet: str
    row: int
    reason: str
    text: str
    general_reason: str = ""  # For counting the rows, if `reason` differs from row to row.


class CellFault(NamedTuple):
    place: Phrase
    message: Phrase
    remedy: str

    @property
    def issue(self) -> Issue:
        return Issue(str(self.place), str(self.message), self.remedy)


class Skipped(NamedTuple):
    """An order that is not planned because of a fault, or with no `order`, a row that belongs to none."""

    order: str
    fault: str


class Findings:
    def __init__(self, options: ImportOptions) -> None:
        self.options = options
        self.is_refresh = False
        self.choices = choices_of(options)  # The planner's. A later one overrules an earlier one.
        self.as_before: tuple[Choice, ...] = ()  # What the recipe's files showed. It only saves a question.
        self.shown_by_file: list[Choice] = []  # The same, of this file.
        self.issues: list[Issue] = []
        self.row_faults: dict[Issue, list[Row]] = {}  # Also those past `MOST_ISSUES`.
        self.questions: list[Question] = []
        self.left_out: list[LeftOut] = []
        self.skipped: list[Skipped] = []
        self.skipped_why: list[tuple[str, Phrase]] = []  # The same, as the recipe keeps them.
        self._cell_faults: dict[Issue, CellFault] = {}
        self.notes: list[str] = []
        self.heeded: set[Choice] = set()
        self.answered: list[tuple[Question, str]] = []  # So that a window can offer to change them.

    @property
    def has_planner(self) -> bool:
        """Whether someone watches this first reading, and so is asked to confirm each guess."""
        return self.options.is_attended and not self.is_refresh

    @property
    def is_for_window(self) -> bool:
        """Whether its texts are shown where no flag can be given. Commands never have another language."""
        return self.options.is_attended or current_language().code != ENGLISH.code

    def remedy(self, for_window: str, for_command: str) -> str:
        return for_window if self.is_for_window else for_command

    def chosen(self, topic: Topic, sheet: str | None = None, column: str | None = None) -> str | None:
        """What the planner has said about this very sheet or column. It overrules the file."""
        return self._heed(_last_about(self.choices, topic, sheet, column))

    def fallback(self, topic: Topic) -> str | None:
        found = (choice for choice in reversed(self.choices) if choice.is_fallback and choice.topic == topic)
        return self._heed(next(found, None))

    def answer(self, topic: Topic, sheet: str | None = None, column: str | None = None) -> str | None:
        """The planner's answer on this place, or on all such places, to something the file leaves open."""
        return self.chosen(topic, sheet, column) or self.fallback(topic) or self.chosen(topic)

    def earlier(self, topic: Topic, sheet: str | None = None, column: str | None = None) -> str | None:
        choice = _last_about(self.as_before, topic, sheet, column)
        return None if choice is None else choice.value

    def decided(self, topic: Topic, sheet: str | None = None, column: str | None = None) -> str | None:
        return self.answer(topic, sheet, column) or self.earlier(topic, sheet, column)

    def settle(self, question: Question, evident: str | None = None) -> str:
        """While it is open, its first answer stands in, so that reading goes on and finds every error."""
        about = question.topic, question.sheet, question.column
        answer = self.answer(*about) or evident or self.earlier(*about)
        if answer is not None and (answer in question.answers or question.typed):
            if all(asked.subject != question.subject for asked, _ in self.answered):
                self.answered.append((question, answer))
                self.shown_by_file.append(question.choice(answer))
            return answer
        self.ask(question)
        return next(iter(question.answers), "")

    def offer(self, question: Question, usual: str, note: str = "") -> str:
        """A question for the window. A command goes on with the `usual` answer, and gives the note."""
        is_open = self.decided(question.topic, question.sheet, question.column) is None
        if is_open and not self.has_planner:
            if note:
                self.note(note)
            return usual
        return self.settle(question)

    def ask(self, question: Question) -> None:
        if all(asked.subject != question.subject for asked in self.questions):
            self.questions.append(question)

    def is_open(self, *topics: Topic) -> bool:
        return any(question.topic in topics for question in self.questions)

    def error(self, place: str, message: str, remedy: str, row: Row | None = None) -> None:
        """`row` is the one that it is about, if it is about only one."""
        issue = Issue(place, message, remedy)
        is_new = issue not in self.row_faults
        if row is not None:
            self.row_faults.setdefault(issue, []).append(row)
        if is_new and (row is None or len(self.issues) < MOST_ISSUES) and len(self.issues) < 2 * MOST_ISSUES:
            self.issues.append(issue)

    def row_error(self, fault: CellFault, row: Row) -> None:
        issue = fault.issue
        self._cell_faults[issue] = fault
        self.error(issue.place, issue.message, issue.remedy, row)

    def skip(self, order: str, issue: Issue) -> None:
        """Goes on without the order, because of an issue that `row_error` was given."""
        place, message, _ = self._cell_faults[issue]
        self.skipped.append(Skipped(order, str(issue)))
        # Translators: A place in a file, such as a cell, and the sentence that says what is wrong there.
        why = phrase(marked("{place}: {message}"), place=place, message=message)
        self.skipped_why.append((order, why))

    def note(self, text: str) -> None:
        if len(self.notes) < MOST_ISSUES and text not in self.notes:
            self.notes.append(text)

    def raise_if_unsettled(self) -> None:
        if self.questions or self.issues:
            raise InputError([*(question.as_issue() for question in self.questions), *self.issues])

    def _heed(self, choice: Choice | None) -> str | None:
        if choice is None:
            return None
        self.heeded.add(choice)
        return choice.value


def alternatives(items: Iterable[str]) -> str:
    """The items joined as in "A or B or C". Commas would not do, since the items may hold some."""
    return tr_as("between two choices", " or ").join(items)


def _last_about(
    choices: tuple[Choice, ...], topic: Topic, sheet: str | None, column: str | None
) -> Choice | None:
    for choice in reversed(choices):
        if (
            choice.topic != topic
            or choice.is_fallback
            or name_key(choice.column or "") != name_key(column or "")
        ):
            continue
        if choice.sheet is None or name_key(choice.sheet) == name_key(sheet or ""):
            return choice
    return None
