"""Makes the README's picture from the real window. From the repository's root:

xvfb-run -a -s "-screen 0 1920x1080x24" python -m docs.make_picture
"""

import os
import tempfile
from pathlib import Path

from PySide6.QtCore import QEventLoop, QTimer

from gui.app import create_application
from gui.project.opening import open_entry
from gui.theme import choose_theme
from gui.window.main_window import MainWindow
from resources.catalog import EXAMPLES

PICTURE = Path(__file__).with_name("window.png")
SETTLING_MILLISECONDS = 500


def main() -> None:
    create_application()
    choose_theme("light")
    window = MainWindow()
    window.showNormal()
    window.resize(1366, 768)
    open_entry(window, EXAMPLES[0])
    loop = QEventLoop()
    window.commands["plan"].trigger()
    window.document.solving_changed.connect(lambda: QTimer.singleShot(SETTLING_MILLISECONDS, loop.quit))
    loop.exec()
    window.workspace.plan_view.fit()
    window.grab().save(str(PICTURE))
    window.shut_down()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as home:
        os.environ["LINEWRIGHT_HOME"] = home  # The usual layout, whatever its user has chosen.
        main()
