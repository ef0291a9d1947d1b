"""The menu in which the planner chooses the language of the window, and that of the papers."""

from contextlib import suppress
from functools import partial

from core.language import marked, tr
from core.language.catalogues import SHIPPED, language_codes, own_folder
from gui.language import NO_CHOICE, PAPERS_KEY, WINDOW_KEY, choose_code, chosen_code, language_name
from gui.messages import show_notice
from gui.window.action import SEPARATOR, Action, Menu
from gui.window.help import manual_folder
from gui.window.project_window import ProjectWindow


def language_menu() -> Menu:
    """Made for each window, since a shop can add languages."""
    names = {code: language_name(code) for code in language_codes()}
    # Translators: Follow the computer's own setting.
    for_window = _choices(WINDOW_KEY, marked("As the &system"), names)
    # Translators: The papers have the same language as the window.
    for_papers = _choices(PAPERS_KEY, marked("As the &window"), names)
    # Translators: The papers are what is printed or handed out, such as work lists and charts.
    papers = Menu(marked("Language of the &papers"), for_papers)
    about = Action("translations", marked("&About the translations"), show_about_translations)
    # Translators: Add the English word, as in "&Sprache (Language)", so that anybody can find this menu.
    title = marked("&Language")
    return Menu(title, (*for_window, SEPARATOR, papers, SEPARATOR, about), corner_icon="translate")


def show_about_translations(window: ProjectWindow) -> None:
    with suppress(OSError):  # The planner is about to look for it.
        own_folder().mkdir(parents=True, exist_ok=True)
    lines = [
        tr(
            "To correct a text, copy your language's PO file from the first folder below into the second. "
            "Change the text in the copy with any text editor, and start Linewright again."
        ),
        f"{SHIPPED}\n{own_folder()}",
        tr(
            "To add a language, put a PO file for it into the second folder, such as {file} for French.",
            file="fr.po",
        ),
        tr("The details are in {path}", path=manual_folder() / "languages.md"),
    ]
    title = tr("The translations were written by a language model (AI). No native speaker has checked them.")
    show_notice(window, title, lines)


def _choices(key: str, no_choice: str, names: dict[str, str]) -> list[Action]:
    def choice(code: str, text: str) -> Action:
        return Action(
            f"{key}/{code}",
            text,
            partial(_choose, key=key, code=code),
            checked=lambda _: chosen_code(key) == code,
            is_verbatim=code != NO_CHOICE,
        )

    return [choice(NO_CHOICE, no_choice), *(choice(code, name) for code, name in names.items())]


def _choose(window: ProjectWindow, key: str, code: str) -> None:
    choose_code(key, code)
    if key == WINDOW_KEY:
        window.language_chosen.emit()
