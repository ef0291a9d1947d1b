"""The command line. Never imports Qt."""

from core.cli.frame import is_command, run_command

__all__ = ["is_command", "run_command"]
