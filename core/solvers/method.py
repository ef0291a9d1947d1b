"""What a method is: a name, the problems it fits, its parameters, and a function."""

import dataclasses
import pkgutil
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass
from typing import Any

from core.language import format_number, tr, tr_as
from core.model import InputError, Issue, MixProblem, Problem
from core.model.features import FORMAT_2_RULES, FORMAT_3_RULES, PROGRESS, SEQUENCES, Feature, unhandled
from core.model.issues import suggest
from core.solvers.settings import ParameterValue

PLACED = FORMAT_3_RULES | {PROGRESS}


def parameter(
    default: Any, label: str, least: float = 0, most: float = 1e9, levels: tuple[Any, ...] = ()
) -> Any:
    """A field of a parameter dataclass. `levels` are the three values that a tuning study tries."""
    return dataclasses.field(
        default=default, metadata={"label": label, "least": least, "most": most, "levels": levels}
    )


@dataclass(frozen=True)
class NoParameters:
    pass


@dataclass(frozen=True)
class Method:
    name: str
    title: str
    summary: str
    function: str  # "module:name" of a function of one `Run`. Named, so that listing methods loads no solver.
    lacks: Callable[[Problem], list[str]]  # The problem's rules and measures that it cannot handle, in words.
    parameters: type = NoParameters
    runs_kernels: bool = True  # Then the commands and the API run it in a child process.

    def load(self) -> Callable[[Any], None]:
        return pkgutil.resolve_name(self.function)

    def require_fit(self, problem: Problem) -> None:
        if lacking := self.lacks(problem):
            # Translators: {rules} is a list of the texts with the context "rule". It may follow a colon.
            message = tr("It cannot handle {rules}.", rules="; ".join(lacking))
            # Translators: 'auto' is the method that the window calls 'Automatic'. Use your name for that.
            raise InputError(Issue(self._place(), message, tr("Choose 'auto', which handles every rule.")))

    def parameters_from(self, values: Mapping[str, ParameterValue]) -> Any:
        """The defaults, overridden by values that may still be text from the command line."""
        known = {field.name: field for field in dataclasses.fields(self.parameters)}
        chosen = {}
        for name, value in values.items():
            if name not in known:
                remedy = suggest(name, known) if known else tr("This method has none.")
                raise InputError(Issue(self._place(), tr("It has no parameter '{name}'.", name=name), remedy))
            place = tr("Method '{method}', parameter '{name}'", method=self.name, name=name)
            chosen[name] = _converted(known[name], value, place)
        return self.parameters(**chosen)

    def _place(self) -> str:
        return tr("Method '{method}'", method=self.name)


def beyond_format_2(problem: Problem) -> list[str]:
    """The `lacks` of a method for any shop of format 2. Progress is dealt with before a method runs."""
    return _beyond(FORMAT_2_RULES | {PROGRESS, SEQUENCES}, problem)


def beyond_the_placer(problem: Problem) -> list[str]:
    """The `lacks` of a method that only chooses an order, and has its times from `solvers/placing`."""
    return _beyond(PLACED, problem)


def _beyond(handled: Collection[Feature], problem: Problem) -> list[str]:
    if isinstance(problem, MixProblem):
        return [tr_as("rule", "product-mix problems")]
    return [tr(feature.words) for feature in unhandled(problem, handled)]


def _converted(field: dataclasses.Field[Any], value: ParameterValue, place: str) -> ParameterValue:
    if isinstance(field.default, bool):
        answer = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}.get(
            str(value).lower()
        )
        if answer is None:
            # Translators: keep the words true and false.
            message = tr("'{value}' is not true or false.", value=value)
            raise InputError(Issue(place, message, tr("Enter one of the two.")))
        return answer
    least, most, is_whole = field.metadata["least"], field.metadata["most"], field.type in (int, "int")
    try:
        number = float(value)
    except ValueError:
        number = float("nan")
    if not least <= number <= most or (is_whole and not number.is_integer()):
        limits = {"least": format_number(least, "g"), "most": format_number(most, "g")}
        if is_whole:
            remedy = tr("Enter a whole number from {least} to {most}.", **limits)
        else:
            remedy = tr("Enter a number from {least} to {most}.", **limits)
        raise InputError(Issue(place, tr("It cannot be '{value}'.", value=value), remedy))
    return int(number) if is_whole else number
