import pytest
from PySide6.QtCore import QLocale, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QVBoxLayout, QWidget

from core.model import Project
from core.model.features import FEATURES
from gui.document import Document
from gui.editors import EditorPages, IssuesPanel
from gui.editors.pickers import Picker

EVERY_BASIC_TOPIC = tuple({rule.topic.key: None for rule in FEATURES if rule.topic and rule.format == 1})
KEYS = {"\t": Qt.Key.Key_Tab, "\n": Qt.Key.Key_Return}


class Planner(QWidget):
    """The editors above their issues, worked with real keys and clicks."""

    def __init__(self, qtbot, problem, result):
        super().__init__()
        self.qtbot = qtbot
        self.document = Document(Project(problem, result, shown_rules=EVERY_BASIC_TOPIC), self)
        self.pages, self.issues = EditorPages(self.document), IssuesPanel(self.document)
        self.issues.issue_chosen.connect(self.pages.go_to)
        column = QVBoxLayout(self)
        column.addWidget(self.pages, 3)
        column.addWidget(self.issues, 1)
        self.resize(1200, 700)
        with qtbot.waitActive(self):
            self.show()
            self.activateWindow()

    @property
    def problem(self):
        return self.document.problem

    @property
    def steps(self):
        return self.document.undo_stack.index()

    @property
    def view(self):
        return getattr(self.editor, "matrix", self.editor).view

    @property
    def cell(self):
        return self.view.currentIndex().row(), self.view.currentIndex().column()

    @property
    def picker(self):
        return next((each for each in self.findChildren(Picker) if each.isVisible()), None)

    def open(self, table):
        self.editor = self.pages.show_table(table)
        self.editor.setFocus()
        QApplication.processEvents()
        return self.editor

    def click(self, line, column, modifier=Qt.KeyboardModifier.NoModifier):
        index = self.view.model().index(line, column)
        self.view.scrollTo(index)
        self.click_on(self.view.viewport(), self.view.visualRect(index).center(), modifier)

    def click_on(self, widget, point=None, modifier=Qt.KeyboardModifier.NoModifier):
        self.qtbot.mouseClick(widget, Qt.MouseButton.LeftButton, modifier, point or widget.rect().center())

    def click_item(self, items, text):
        (item,) = items.findItems(text, Qt.MatchFlag.MatchContains)
        self.click_on(items.viewport(), items.visualItemRect(item).center())

    def press(self, key, modifier=Qt.KeyboardModifier.NoModifier):
        """Through the window, so that the focus, pop-ups and shortcuts have their say."""
        QTest.keyClick(self.windowHandle(), key, modifier)

    def control(self, key):
        self.press(key, Qt.KeyboardModifier.ControlModifier)

    def type(self, text):
        for letter in text:
            self.press(KEYS.get(letter, letter))

    def paste(self, text):
        QApplication.clipboard().setText(text)
        self.control(Qt.Key.Key_V)

    def shown(self, column):
        model = self.view.model()
        return [model.index(line, column).data() for line in range(model.rowCount() - 1)]

    def wait_for_issues(self, count):
        self.qtbot.waitUntil(lambda: self.issues.count == len(self.document.issues) == count, timeout=20_000)


@pytest.fixture
def planner(qtbot):
    def start(problem, result=None):
        window = Planner(qtbot, problem, result)
        qtbot.addWidget(window)
        return window

    QLocale.setDefault(QLocale("en_GB"))
    yield start
    QLocale.setDefault(QLocale.system())
    QApplication.clipboard().clear()
