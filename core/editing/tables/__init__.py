"""The tables of each kind of problem."""

from core.cells.shown_rules import is_shown, rules_needing, topics_shown
from core.editing.table import AnyTable
from core.editing.tables.attribute_rules import AttributeRules, ValueMatrix
from core.editing.tables.changeovers import FamilyMatrix
from core.editing.tables.goal import Goals
from core.editing.tables.lists import Calendars, Machines, Orders, Packages, Products
from core.editing.tables.materials import Materials, Receipts
from core.editing.tables.mix import Budgets, Lines, LineTimes, MixProducts, MixSettings
from core.editing.tables.people import Absences, Crews, Resources, StaffOvertime
from core.editing.tables.pins import EarliestStarts, Pins
from core.editing.tables.queues import LockedQueues
from core.editing.tables.routings import OwnRoutings, Routings
from core.editing.tables.settings import RulesForm, Settings
from core.editing.tables.splits import Splits
from core.editing.tables.working_time import Holidays, Periods, Shifts
from core.model import MixProblem, Problem, Project

_SHOP: tuple[AnyTable, ...] = (
    Orders(), OwnRoutings(), Products(), Routings(), Machines(), Calendars(), Shifts(), Holidays(), Periods(),
    Resources(), Crews(), Absences(), StaffOvertime(), Materials(), Receipts(), Packages(), Pins(),
    LockedQueues(), EarliestStarts(), Splits(), AttributeRules(), Goals(), RulesForm(), Settings(),
)  # fmt: skip
_MIX: tuple[AnyTable, ...] = (MixProducts(), Lines(), LineTimes(), Budgets(), MixSettings())


def tables_of(problem: Problem) -> dict[str, AnyTable]:
    if isinstance(problem, MixProblem):
        return {table.key: table for table in _MIX}
    grids = (ValueMatrix(index) for index, rule in enumerate(problem.attribute_changeovers) if rule.values)
    return {
        table.key: table for table in (*_SHOP, *map(FamilyMatrix, range(len(problem.changeovers))), *grids)
    }


def hidden_tables(project: Project) -> set[str]:
    """The keys of the tables whose rules the shop does not use. A table with unread cells is never hidden."""
    shown = topics_shown(project)
    rules = {table.key: table.rules for table in _SHOP} | {
        "changeovers": rules_needing("ShopProblem.changeovers")
    }
    hidden = {key for key in rules if not is_shown(rules[key], shown)}
    return hidden - {cell.table for cell in project.unread_cells}
