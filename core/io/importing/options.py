"""What a planner says about a file where the file does not say it itself."""

from datetime import datetime
from pathlib import Path
from typing import Literal

from msgspec import Struct

from core.model.time import TimeUnit

Topic = Literal[
    "kind", "header_row", "meaning", "unit", "basis", "date_order", "decimal", "priority", "columns",
    "matrix_rows", "encoding", "sheet", "role", "no_column", "only", "leave_out", "finished", "key",
    "repeats", "two_dates", "no_time", "bad_rows", "setup", "machine_lists", "overlap", "grid_times", "hours",
    "shift_days", "partly_done", "limits", "outside", "no_machine", "times_by", "rate",
    "working_hours", "tools", "people", "suppliers", "renamed", "merged", "machines", "steps",
    "mounted", "dashes", "shares", "repeated_steps",
]  # fmt: skip

# The topics that one word settles for all sheets, each with its flag, its answers and what it is about.
SETTLED_BY_A_WORD: dict[Topic, tuple[str, tuple[str, ...], str]] = {
    "finished": ("--finished", ("leave-out", "keep"), "what to do with rows whose status says finished"),
    "partly_done": ("--partly-done", ("rest", "full"), "how much of partly done work is planned"),
    "bad_rows": ("--bad-rows", ("skip", "refuse"), "whether to go on without orders that have faulty rows"),
    "no_time": ("--no-time", ("leave-out", "refuse"), "what to do with operations whose time is empty"),
    "repeats": (
        "--repeated-rows",
        ("once", "each"),
        "whether rows that repeat a machine and time count once",
    ),
    "two_dates": ("--two-dates", ("latest", "earliest"), "which of an order's due dates holds"),
    "setup": (
        "--setup",
        ("operation", "changeover"),
        "whether a set-up is always done, or saved on a repeat",
    ),
    "machine_lists": ("--machine-lists", ("lists", "names"), "what a machine such as 'Saw, Laser' is"),
    "overlap": ("--overlap", ("done", "shared", "pieces", "unused"), "what the number under Overlap counts"),
    "grid_times": ("--grid-times", ("by-step", "by-machine"), "the columns of times beside a grid of routes"),
    "shift_days": ("--shift-days", ("mon-fri", "mon-sat", "mon-sun"), "the days of shifts that name none"),
    "limits": ("--size-limits", ("use", "ignore"), "whether the machines' least and most sizes count"),
    "no_machine": ("--empty-machine", ("any", "none", "refuse"), "what an empty cell for the machine means"),
    "merged": ("--merged-rows", ("choices", "first"), "what several machines beside one merged time are"),
    "tools": (
        "--tools",
        ("one-each", "mounted", "enough"),
        "how many there are of tools that no sheet lists",
    ),
    "mounted": ("--mounted", ("yes", "no"), "whether the listed tools are moulds or dies that are mounted"),
    "dashes": ("--dashes", ("no-time", "never"), "what a dash among changeover times means"),
    "shares": ("--shares", ("fractions", "percent"), "whether a scrap rate of 0.5 is 50 or 0.5 in a hundred"),
    "suppliers": ("--suppliers", ("operation", "wait"), "what work at a supplier is in the plan"),
    "times_by": (
        "--rates-for",
        ("product", "machine", "product+machine", "order", "all"),
        "what the names in --rate are",
    ),
    "hours": ("--hours", ("accept",), "accept hours of work that look far too many or too few"),
}
NONE = "(none)"  # No column, or no value.
ALL = "(all)"  # Every sheet that was asked about.
EMPTY = "(empty)"  # In a filter.
UNUSED = "unused"  # As the kind of a sheet, or the meaning of a column.
YES, NO = "yes", "no"
NO_JOIN = "no-join"  # For proposed steps: others may be proposed, but no doubtful join.
NOT_NEEDED = "(not needed)"  # For the column of a role: the whole table is left out.
EACH_ROW = "row"  # As the key of orders.


_FALLBACKS: tuple[Topic, ...] = (
    "columns", "unit", "basis", "date_order", "decimal", "priority", "matrix_rows", "encoding",
)  # fmt: skip


class Choice(Struct, frozen=True, omit_defaults=True):
    """A correction, or the answer to a question. With no `sheet`, it holds on every sheet."""

    topic: Topic
    value: str
    sheet: str | None = None
    column: str | None = None  # Its header; None for a choice about the whole sheet.
    is_fallback: bool = False  # Whether it settles only what the file leaves open.

    @property
    def subject(self) -> tuple[str, str | None, str | None, bool]:
        return self.topic, self.sheet, self.column, self.is_fallback


class ImportOptions(Struct, frozen=True, kw_only=True):
    """The single answers settle only what the file leaves open; `choices` also overrule what it says."""

    objective: str | None = None
    start: datetime | None = None
    columns: Literal["stages", "alternatives"] | None = None
    unit: TimeUnit | None = None
    basis: Literal["order", "piece"] | None = None
    date_order: Literal["day-first", "month-first"] | None = None
    decimal: Literal["point", "comma"] | None = None
    priority: Literal["1-highest", "1-lowest"] | None = None
    matrix_rows: Literal["from", "to"] | None = None
    encoding: str | None = None
    choices: tuple[Choice, ...] = ()
    use_remembered: bool = True
    recipe: Path | None = None  # A recipe's file, or a project that holds one.
    is_attended: bool = False  # Whether a planner is there, and is also asked what a command only notes.
    keeps_unit: bool = False  # For a project to edit. Otherwise it is in hours, which programs rely on.


def choices_of(options: ImportOptions) -> tuple[Choice, ...]:
    """What the options say about the files, as choices. Several filters of one column become one."""
    choices = [
        Choice(topic, value, is_fallback=True) for topic in _FALLBACKS if (value := getattr(options, topic))
    ]
    filters: dict[tuple[Topic, str | None], list[str]] = {}
    for choice in options.choices:
        if choice.topic in ("only", "leave_out") and choice.sheet is None:
            filters.setdefault((choice.topic, choice.column), []).extend(filter_texts(choice.value))
        else:
            choices.append(choice)
    for (topic, column), texts in filters.items():
        choices.append(Choice(topic, "\n".join(dict.fromkeys(texts)), column=column))
    return tuple(choices)


def filter_texts(value: str) -> list[str]:
    """A flag parts a filter's values by commas, and the window by line ends."""
    return value.split("\n") if "\n" in value else [value, *value.split(",")]
