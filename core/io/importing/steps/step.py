"""What all steps share."""

import re
from collections.abc import Iterable, Mapping
from typing import Protocol

from msgspec import Struct

from core.io.importing.sources.sheet import Sheet
from core.io.importing.steps.frame import Frame, TableError
from core.language import joined, tr, tr_count
from core.model import InputError
from core.model.limits import MAX_SHEET_CELLS

_MOST_NAMES = 6


class Context(Protocol):
    """What a step may know beyond its own table."""

    sheets: Mapping[str, Sheet]
    decimal: str | None
    date_order: str | None

    def frame(self, name: str) -> Frame: ...


def _tag(name: str) -> str:
    return re.sub("(?<=[a-z])(?=[A-Z])", "_", name).lower()


class BaseStep(
    Struct, frozen=True, omit_defaults=True, forbid_unknown_fields=True, tag_field="step", tag=_tag
):
    def describe(self) -> str:
        """What it does, as a sentence for a planner."""
        raise NotImplementedError


class Start(BaseStep, frozen=True):
    """The first step of a table."""

    def start(self, tables: Context) -> Frame:
        raise NotImplementedError


class Change(BaseStep, frozen=True):
    """A step that makes a new table of the one before it."""

    def apply(self, frame: Frame, tables: Context) -> Frame:
        raise NotImplementedError


def quoted(names: Iterable[object]) -> str:
    shown = [f"'{name}'" for name in names]
    return joined([*shown[:_MOST_NAMES], "…"] if len(shown) > _MOST_NAMES else shown)


def refusal(frame: Frame, message: str, remedy: str) -> InputError:
    return TableError(frame.name, message, remedy)


def check_size(frame: Frame, rows: int, columns: int = 0) -> None:
    if rows * (columns or len(frame.headers)) > MAX_SHEET_CELLS:
        remedy = tr(
            "Match by more columns, or first remove the rows and columns that the plan does not need."
        )
        raise refusal(
            frame,
            tr_count(
                "This step would make {count} row, which is too many.",
                "This step would make {count} rows, which is too many.",
                rows,
            ),
            remedy,
        )
