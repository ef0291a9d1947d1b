"""The Replan menu names its handlers in strings, which mypy cannot follow."""

import inspect
import pkgutil
from functools import partial

from gui.replan.menu import REPLAN


def test_each_named_handler_exists_and_needs_only_the_window():
    names = [item.run.args[0] for item in REPLAN.items if item and isinstance(item.run, partial)]
    assert names
    for name in names:
        inspect.signature(pkgutil.resolve_name(f"gui.{name}")).bind("window")
