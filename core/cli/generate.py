"""`linewright generate`."""

import dataclasses
from argparse import ArgumentParser, Namespace, RawDescriptionHelpFormatter
from pathlib import Path

from core.cli.commands import SUCCESS
from core.cli.output_path import check_output
from core.cli.solve import _assignment
from core.cli.terminal import say
from core.io.files import PROJECT_SUFFIXES, write_project
from core.model import Project
from core.studies.generators import GENERATORS, Generator, find_generator


def add_arguments(parser: ArgumentParser) -> None:
    parser.formatter_class = RawDescriptionHelpFormatter
    listing = "\n\n".join(map(_described, GENERATORS.values()))
    parser.epilog = f"kinds, with their parameters and defaults:\n\n{listing}"
    add = parser.add_argument
    add("kind", metavar="KIND", help="one of the kinds below")
    add("-o", "--output", type=Path, required=True, metavar="OUT", help="a .json or .xlsx file")
    add("--set", action="append", type=_assignment, metavar="KEY=VALUE", help="a parameter of the kind")
    add("--preset", metavar="NAME", help="a size that the kind's paper names")
    add("--seed", type=int, default=0, metavar="N", help="for random choices (default: %(default)s)")


def run(namespace: Namespace) -> int:
    generator = find_generator(namespace.kind)
    check_output(namespace.output, PROJECT_SUFFIXES)
    preset = generator.preset(namespace.preset) if namespace.preset else {}
    problem = generator.generate({**preset, **dict(namespace.set or ())}, namespace.seed)
    write_project(namespace.output, Project(problem=problem))
    say(f"Written to {namespace.output}.")
    return SUCCESS


def _described(generator: Generator) -> str:
    lines = [f"{generator.name}: {generator.summary}"]
    for field in dataclasses.fields(generator.parameters):
        lines.append(f"  {f'{field.name}={field.default}':<28}{field.metadata['label']}")
    if generator.presets:
        lines.append(f"  presets: {', '.join(generator.presets)}")
    return "\n".join(lines)
