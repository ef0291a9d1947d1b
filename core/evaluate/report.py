"""What the checker finds."""

from msgspec import Struct

from core.language import tr
from core.model.routing import StepKey, step_name


class Violation(Struct, frozen=True):
    """One broken rule: `rule` is a stable key, `message` is for the planner."""

    rule: str
    message: str
    job: str | None = None
    operation: str | None = None
    lot: int | None = None

    def __str__(self) -> str:
        return self.message


def step_violation(rule: str, key: StepKey, sentence: str, /, **values: object) -> Violation:
    """`sentence` is a marked text. Its {step} is filled with the step's name."""
    return Violation(rule, tr(sentence, step=step_name(key), **values), *key)


class Report(Struct, frozen=True):
    """Measures and objective are in the problem's time unit."""

    violations: tuple[Violation, ...]
    measures: dict[str, float]
    objective: tuple[float, ...]

    @property
    def is_valid(self) -> bool:
        return not self.violations


def tidy(value: float) -> float:
    """Rounds away the error of summing floats, so that equal plans get equal figures."""
    value = float(f"{value:.14g}")
    return int(value) if value.is_integer() else value
