"""The papers' methods, for the registry. Loads no solver."""

from core.solvers.method import Method
from core.solvers.published.cost.methods import COST_METHODS
from core.solvers.published.late_work.methods import LATE_WORK_METHODS
from core.solvers.published.mix.methods import MIX_METHODS
from core.solvers.published.no_idle.methods import NO_IDLE_METHODS
from core.solvers.published.packages.methods import PACKAGE_METHODS

PUBLISHED_METHODS: tuple[Method, ...] = (
    *PACKAGE_METHODS,
    *LATE_WORK_METHODS,
    *NO_IDLE_METHODS,
    *MIX_METHODS,
    *COST_METHODS,
)
