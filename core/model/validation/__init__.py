"""Whether a problem is complete and consistent enough to be solved."""

from core.model.issues import InputError, Issue
from core.model.mix import MixProblem
from core.model.result import Problem
from core.model.validation.mix import mix_issues
from core.model.validation.shop import shop_issues


def find_issues(problem: Problem) -> list[Issue]:
    return mix_issues(problem) if isinstance(problem, MixProblem) else shop_issues(problem)


def validate(problem: Problem) -> None:
    if issues := find_issues(problem):
        raise InputError(issues)
