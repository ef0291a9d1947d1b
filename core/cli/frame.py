"""From arguments to a command, and from whatever goes wrong to a message and an exit status."""

import argparse
import gc
import importlib
import os
import traceback
from collections.abc import Sequence
from pathlib import Path

from core.cli.commands import BAD_INPUT, COMMANDS, NO_VALID_PLAN
from core.cli.terminal import complain, prepare_streams
from core.model import InputError, Issue
from core.model.issues import suggest
from core.solvers.processes.cpp_runtime import runtime_advice

_EXIT_STATUS = "Exit status: 0, a valid plan; 1, no plan, or broken rules; 2, bad input."


def is_command(arguments: Sequence[str]) -> bool:
    """Otherwise they are for the window. A bare word that names no file is taken for a mistyped command."""
    if not arguments:
        return False
    first = arguments[0]
    if first in (*COMMANDS, "-h", "--help", "--version"):
        return True
    return first.isalpha() and len(first) < 30 and not Path(first).exists()


def run_command(arguments: Sequence[str]) -> int:
    prepare_streams()
    collect_less_often()
    try:
        return _run(arguments)
    except SystemExit as leaving:  # How argparse ends, after help or a wrong flag.
        return int(leaving.code or 0)
    except InputError as error:
        complain(str(error))
        return BAD_INPUT
    except KeyboardInterrupt:
        complain("Stopped.")
    except MemoryError:
        complain("There is not enough memory. Close other programs, or plan it in smaller parts.")
    except Exception as error:
        if os.environ.get("LINEWRIGHT_DEBUG"):
            raise
        cause = "".join(traceback.format_exception_only(error)).strip()
        own_fault = f"Linewright met a fault of its own: {cause}\nSet LINEWRIGHT_DEBUG=1 to see where."
        complain(runtime_advice(error) or own_fault)
    return NO_VALID_PLAN


def collect_less_often() -> None:
    """At Python's usual pace, the garbage collector walks a large file's objects again and again."""
    gc.set_threshold(100_000)


def _run(arguments: Sequence[str]) -> int:
    name = arguments[0]
    if name not in COMMANDS:
        if name.startswith("-") or name == "help":
            _overview().parse_args(["--help" if name == "help" else name])
        raise InputError(Issue("", f"There is no command or file '{name}'.", suggest(name, COMMANDS)))
    command = importlib.import_module(f"core.cli.{name.replace('-', '_')}")
    parser = argparse.ArgumentParser(f"linewright {name}", description=COMMANDS[name], epilog=_EXIT_STATUS)
    command.add_arguments(parser)
    return command.run(parser.parse_args(arguments[1:]))


def _overview() -> argparse.ArgumentParser:
    from importlib.metadata import version

    listing = "\n".join(f"  {name:<14}{summary}" for name, summary in COMMANDS.items())
    parser = argparse.ArgumentParser(
        "linewright",
        usage="linewright [FILE]\n       linewright COMMAND ...",
        description=f"Plans a shop floor. With no command, opens the window.\n\ncommands:\n{listing}",
        epilog=f"'linewright COMMAND --help' lists a command's flags.\n{_EXIT_STATUS}",
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("--version", action="version", version=f"linewright {version('linewright')}")
    return parser
