"""What a generator is: a name, its parameters, and a function."""

import dataclasses
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from random import Random
from typing import Any

from msgspec.structs import replace

from core.model import InputError, Issue, Problem, validate
from core.model.issues import suggest
from core.solvers.method import _converted
from core.solvers.settings import ParameterValue

Values = Mapping[str, ParameterValue]


@dataclass(frozen=True)
class Generator:
    name: str
    title: str
    summary: str
    parameters: type  # A dataclass whose fields are made by `core.solvers.method.parameter`.
    build: Callable[[Any, Random], Problem]
    presets: Mapping[str, Values] = dataclasses.field(default_factory=dict)  # Sizes that a paper names.

    def generate(self, values: Values | None = None, seed: int = 0) -> Problem:
        """A valid problem. `values` override the defaults, and may be text from the command line."""
        problem = self.build(self.parameters_from(values or {}), Random(f"{self.name} {seed}"))
        validate(problem)
        return replace(problem, name=f"{self.title}, seed {seed}")

    def parameters_from(self, values: Values) -> Any:
        known = {field.name: field for field in dataclasses.fields(self.parameters)}
        place = f"Generator '{self.name}'"
        for name in values.keys() - known.keys():
            raise InputError(Issue(place, f"It has no parameter '{name}'.", suggest(name, known)))
        chosen = {n: _converted(known[n], value, f"{place}, parameter '{n}'") for n, value in values.items()}
        return self.parameters(**chosen)

    def preset(self, name: str) -> Values:
        if name.upper() not in self.presets:
            remedy = f"Its presets are: {', '.join(self.presets)}." if self.presets else "It has none."
            raise InputError(Issue(f"Generator '{self.name}'", f"It has no preset '{name}'.", remedy))
        return self.presets[name.upper()]
