"""Quick lower bounds on the first level of a shop problem."""

from core.solvers.bounds.level import lower_bound

__all__ = ["lower_bound"]
