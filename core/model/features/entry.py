"""What one rule's entry holds: its fields with their columns, its topic, and its wording.

The texts for planners are marked English. Whoever shows one translates it.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal, NamedTuple

Items = dict[str, Sequence[Any]]  # A problem's structs, by the name of their class.
# How a value is typed and shown. `core.cells` has the reader and the writer of each.
KindName = Literal[
    "name", "names", "names or none", "amounts", "number", "whole", "share", "percent", "factor", "flag",
    "choice", "duration", "effort", "moment", "limit", "rate",
]  # fmt: skip


class Topic(NamedTuple):
    """A line under How we work. Its rules' columns and pages show once it is ticked, or one is in use."""

    key: str  # Saved in projects: keep it.
    sentence: str
    adds: str  # The pages and columns that ticking it shows.


class Field(NamedTuple):
    """A field of the model that is a column of its class's table, in the editors and in the workbook."""

    name: str  # `Class.field`, or `Class.field.inner` for a struct in that field.
    title: str  # Part of the workbook's format: keep it.
    kind: KindName
    note: str
    after: str = ""  # The column that it follows. With none it comes last.
    label: str = ""  # Its title in the window, if that differs.
    counted_in: str = ""  # Follows the label in brackets.
    if_empty: str = ""  # Shown greyed in an empty cell.
    names_from: str = ""  # The list whose names it takes, such as "machines".
    synonyms: tuple[str, ...] = ()  # More headings that a pasted block may have.
    choices: Mapping[str, str] = {}  # By value, its label.
    spelled: Mapping[str, str] = {}  # By value, its text in a workbook, where that is not the value itself.


class HardLimitWords(NamedTuple):
    """What Why no plan says of a rule. `why_no_plan/limit_words.py` fills in the placeholders."""

    kind: str  # Of its `HardLimit`.
    reason: str
    change: str  # What would loosen it.
    # The sentences for special cases, by a name such as "reason, at once". A name that ends in ", product"
    # is for a rule in a product's routing, where the usual sentence speaks of an order.
    variants: Mapping[str, str] = {}


# Fields with no column are named in a text, with spaces between them: `Class.field`, or `Class.*` for all.
Fields = str | Field | list[str | Field]


@dataclass(frozen=True, eq=False)
class Feature:
    words: str  # Its name in a list of the rules that a method cannot handle.
    switches: Fields  # It is in use if one of these fields differs from its default.
    parts: Fields = ""  # Fields that belong to it, but do nothing by themselves.
    format: int = 1
    test: Callable[[Items], bool] | None = None  # Whether it is in use, where the switches do not say.
    # What solvers see in its place, if it is rewritten; nothing, if it is no rule. None: the rule itself.
    seen_as: tuple["Feature", ...] | None = None
    topic: Topic | None = None  # With none, nothing of it is hidden but the columns that nothing fills.
    brings: str = ""  # The fields of other rules whose columns or pages it needs too.
    limit: HardLimitWords | None = None  # If it can leave a shop with no plan.

    def __repr__(self) -> str:
        return f"Feature({self.words!r})"

    @cached_property
    def columns(self) -> list[Field]:
        return [each for each in (*_listed(self.switches), *_listed(self.parts)) if isinstance(each, Field)]

    @cached_property
    def switch_names(self) -> str:
        return _names(_listed(self.switches))

    @cached_property
    def field_names(self) -> str:
        return _names([*_listed(self.switches), *_listed(self.parts)])


def _listed(fields: Fields) -> list[str | Field]:
    return fields if isinstance(fields, list) else [fields]


def _names(fields: list[str | Field]) -> str:
    """A column of a struct within a field stands for that field."""
    texts = (each if isinstance(each, str) else ".".join(each.name.split(".")[:2]) for each in fields)
    return " ".join(dict.fromkeys(name for text in texts for name in text.split()))
