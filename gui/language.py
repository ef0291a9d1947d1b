"""The language of the window and of the papers: the planner's choice, or else the computer's."""

import os

from PySide6.QtCore import QCoreApplication, QLibraryInfo, QLocale, QTranslator

from core.language import Language, current_language, set_language
from core.language.catalogues import language_codes
from gui.user_files import user_settings

WINDOW_KEY = "language/window"
PAPERS_KEY = "language/papers"
FORCING_VARIABLE = "LINEWRIGHT_LANGUAGE"
NO_CHOICE = ""  # The window then follows the computer, and the papers follow the window.


def chosen_code(key: str) -> str:
    """A language whose file has gone counts as no choice."""
    code = user_settings().value(key)
    return str(code) if code in language_codes() else NO_CHOICE


def choose_code(key: str, code: str) -> None:
    if key == WINDOW_KEY:
        os.environ.pop(FORCING_VARIABLE, None)  # It only says in which language the window opens.
    user_settings().setValue(key, code)


def window_language() -> Language:
    forced = os.environ.get(FORCING_VARIABLE)
    code = forced if forced in language_codes() else chosen_code(WINDOW_KEY)
    system = QLocale.system()
    return language_for(code or system_code(system), system)


def paper_language() -> Language:
    """For work lists, printed charts and the page for the shared drive."""
    code = chosen_code(PAPERS_KEY)
    return language_for(code, QLocale.system()) if code else current_language()


def system_code(system: QLocale) -> str:
    """The first of the computer's display languages that there is a catalogue for."""
    tags = system.uiLanguages()
    # Qt adds shortened tags, and a bare "zh" would turn Traditional Chinese into Simplified.
    whole = [tag for at, tag in enumerate(tags) if not any(full.startswith(f"{tag}-") for full in tags[:at])]
    for wanted in map(QLocale, whole):
        alike = [code for code in language_codes() if _is_alike(QLocale(code), wanted)]
        if alike:
            return wanted.name() if wanted.name() in alike else alike[0]
    return "en"


def language_for(code: str, system: QLocale) -> Language:
    """Numbers follow the computer's region, as Excel's do. Dates do if the region has this language."""
    region = _region_for(code, system)
    if region.language() == QLocale.Language.C:
        return Language()
    dates = region.name() if _is_alike(QLocale(code), region) else "" if code == "en" else code
    return Language(code, dates if _is_known(dates) else "", region.decimalPoint(), region.groupSeparator())


def language_name(code: str) -> str:
    """In the language itself, so that it can be found from any other."""
    from babel import Locale

    locale = Locale.parse(code) if _is_known(code) else None
    name = locale and Locale(locale.language, script=locale.script).display_name
    return name[0].upper() + name[1:] if name else code


def apply_language(app: QCoreApplication) -> None:
    """Texts that are made from now on are in the window's language, Qt's own buttons and dialogs too."""
    language = window_language()
    set_language(language)
    QLocale.setDefault(_region_for(language.code, QLocale.system()))  # For the numbers in fields and cells.
    for earlier in app.findChildren(QTranslator):
        app.removeTranslator(earlier)
        earlier.deleteLater()
    translator, folder = QTranslator(app), QLibraryInfo.path(QLibraryInfo.LibraryPath.TranslationsPath)
    if translator.load(QLocale(language.code), "qtbase", "_", folder):
        app.installTranslator(translator)


def date_locale() -> QLocale:
    """For Qt's date fields and calendars, which name days and months by themselves."""
    return QLocale(current_language().locale or "en_GB")


def _region_for(code: str, system: QLocale) -> QLocale:
    """A computer that names no region gets the language's usual one."""
    return QLocale(code) if system.language() == QLocale.Language.C and code != "en" else system


def _is_alike(one: QLocale, other: QLocale) -> bool:
    return (one.language(), one.script()) == (other.language(), other.script())


def _is_known(locale: str) -> bool:
    if not locale:
        return False
    from babel import Locale, UnknownLocaleError

    try:
        Locale.parse(locale)
    except (UnknownLocaleError, ValueError):
        return False
    return True
