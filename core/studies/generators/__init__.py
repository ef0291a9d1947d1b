"""Invented problems of any size. The same parameters and seed give the same problem."""

from core.model import InputError, Issue
from core.model.issues import suggest
from core.studies.generators.classic import CLASSIC_GENERATORS
from core.studies.generators.generator import Generator
from core.studies.generators.plant import PLANT
from core.studies.generators.published import PUBLISHED_GENERATORS

__all__ = ["GENERATORS", "Generator", "find_generator"]

GENERATORS = {each.name: each for each in (PLANT, *PUBLISHED_GENERATORS, *CLASSIC_GENERATORS)}


def find_generator(name: str) -> Generator:
    if name not in GENERATORS:
        remedy = f"{suggest(name, GENERATORS)} The generators are: {', '.join(GENERATORS)}."
        raise InputError(Issue("Generator", f"There is no generator '{name}'.", remedy))
    return GENERATORS[name]
