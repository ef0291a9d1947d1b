"""Everything that a project file holds."""

from typing import Any

from msgspec import Struct

from core.model.history import History
from core.model.remedy_terms import RemedyTerms
from core.model.result import Problem, Result
from core.model.shop import ShopSchedule
from core.model.time import Moment


class Scenario(Struct, frozen=True):
    name: str
    problem: Problem
    result: Result | None = None


class UnreadCell(Struct, frozen=True):
    """Text typed into an editor that is no valid value, kept so that saving loses nothing."""

    table: str
    row: tuple[str, ...]
    column: str
    text: str


class Published(Struct, frozen=True):
    """The plan that was last handed out. `at` is the progress's `now` at that time."""

    at: Moment
    operations: ShopSchedule


class Project(Struct, frozen=True):
    problem: Problem
    result: Result | None = None
    scenarios: tuple[Scenario, ...] = ()
    unread_cells: tuple[UnreadCell, ...] = ()
    recipe: dict[str, Any] | None = None  # How the planner's own files were read, as JSON values.
    published: Published | None = None
    history: History = History()
    shown_rules: tuple[str, ...] = ()  # The topics whose columns the planner has asked for, used or not.
    remedies: RemedyTerms = RemedyTerms()
