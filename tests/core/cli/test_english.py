"""Programs read what commands print, so no setting of the computer or the window may change it."""

import os

from core.cli import run_command
from tests.support.cases import DATA
from tests.support.commands import python

GERMAN = """msgid ""
msgstr "Content-Type: text/plain; charset=utf-8\\n"

msgctxt "of the whole plan"
msgid "Finish"
msgstr "Ende"
"""


def test_commands_print_english_on_a_german_computer(tmp_path, capsys):
    (tmp_path / "languages").mkdir()
    (tmp_path / "languages" / "de.po").write_text(GERMAN)
    (tmp_path / "settings.ini").write_text("[language]\nwindow=de\npapers=de\n")
    command = ["solve", str(DATA / "releases" / "samples" / "shop.json"), "--method", "edd"]
    run_command(command)
    english = capsys.readouterr().out
    assert "Finish" in english and " Mar " in english
    german = dict.fromkeys(("LANG", "LC_ALL"), "de_DE.UTF-8") | {
        "LANGUAGE": "de",
        "LINEWRIGHT_LANGUAGE": "de",
    }
    settings = {"LINEWRIGHT_HOME": str(tmp_path), "PYTHONIOENCODING": "utf-8"}
    with python("main.py", *command, env=os.environ | german | settings, encoding="utf-8") as child:
        printed = child.communicate()[0]
    assert printed.splitlines()[:-1] == english.splitlines()[:-1]  # The last line says how long it took.
