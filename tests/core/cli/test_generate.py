import pytest

from core.cli import run_command
from core.io.files import read_project
from core.studies.generators import GENERATORS


@pytest.mark.parametrize("suffix", [".json", ".xlsx"])
def test_a_preset_with_one_value_changed(tmp_path, suffix):
    target = tmp_path / f"shop{suffix}"
    flags = ["--preset", "II", "--set", "orders=3", "--seed", "7", "-o", str(target)]
    assert run_command(["generate", "operating-cost", *flags]) == 0
    values = {"orders": 3, "new_machines": 1, "old_machines": 3}
    assert read_project(target).problem == GENERATORS["operating-cost"].generate(values, 7)


def test_help_lists_every_kind_with_its_parameters(capsys):
    assert run_command(["generate", "--help"]) == 0
    text = capsys.readouterr().out
    assert all(f"\n{name}: " in text for name in GENERATORS)
    assert "due_factor=0.8" in text


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["pakages"], "packages"),
        (["packages", "--set", "orders=many"], "whole number"),
        (["packages", "--set", "orders"], "KEY=VALUE"),
        (["packages", "--preset", "I"], "It has none"),
    ],
)
def test_bad_input_is_named_and_writes_nothing(tmp_path, capsys, arguments, words):
    assert run_command(["generate", *arguments, "-o", str(tmp_path / "shop.json")]) == 2
    assert words in capsys.readouterr().err
    assert not list(tmp_path.iterdir())
