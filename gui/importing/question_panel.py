"""What the files leave open. A question stays where it first appeared, also once it is answered."""

from collections.abc import Sequence

from PySide6.QtCore import QEvent, QObject, Qt, QTimer, Signal
from PySide6.QtGui import QPalette, QResizeEvent
from PySide6.QtWidgets import (
    QApplication,
    QFrame,
    QHBoxLayout,
    QLineEdit,
    QPushButton,
    QScrollArea,
    QVBoxLayout,
    QWidget,
)

from core.io.importing.steps import Formula, LookUp, Unpivot
from core.language import marked, tr, tr_as
from gui.icons import icon
from gui.importing.attempt import Asked
from gui.importing.steps.catalogue import entry_of
from gui.importing.typed_grid import TypedGrid
from gui.importing.widgets import Picker, as_tip, mark_as_guess, plain_label, quiet_label, tint
from gui.theme import warning_background

_MOST_RATES_IN_VIEW = 8
# Offered where no column may be the answer. They open a step, and no header can be one of their keys.
_WAYS_OUT = {
    "\ncalculate": (marked("It must be calculated from other columns…"), entry_of(Formula("", ""))),
    "\nlook up": (marked("It is in another table…"), entry_of(LookUp(""))),
    "\nunpivot": (marked("It is spread over several columns…"), entry_of(Unpivot((), "", ""))),
}


class QuestionPanel(QScrollArea):
    answered = Signal(object)  # A list of `Asked`.
    step_wanted = Signal(str, object)  # A table's name, and an `Entry`.

    def __init__(self) -> None:
        super().__init__(widgetResizable=True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self._cards: dict[object, QuestionCard | RatesCard] = {}
        self._places: dict[object, int] = {}
        self._content = QWidget()
        self.setWidget(self._content)
        self._layout = QVBoxLayout(self._content)
        self._layout.setContentsMargins(0, 0, 0, 0)
        self._layout.setSpacing(4)
        self._layout.addStretch()

    @property
    def cards(self) -> "list[QuestionCard | RatesCard]":
        """From top to bottom."""
        return [self._cards[key] for key in sorted(self._cards, key=self._places.__getitem__)]

    def show_questions(self, questions: Sequence[Asked]) -> None:
        groups: dict[object, list[Asked]] = {}
        key: object
        for asked in questions:
            key = "rates" if asked.question.topic == "rate" else asked.question.subject
            groups.setdefault(key, []).append(asked)
            self._places.setdefault(key, len(self._places))
        had_focus = {
            key for key, card in self._cards.items() if card.isAncestorOf(self.focusWidget() or self)
        }
        for key in [key for key, card in self._cards.items() if not card.update_to(groups.get(key, []))]:
            card = self._cards.pop(key)
            self._layout.removeWidget(card)
            card.hide()
            card.deleteLater()
        for position, key in enumerate(sorted(groups, key=self._places.__getitem__)):
            if key not in self._cards:
                self._cards[key] = card = (
                    RatesCard(groups[key]) if key == "rates" else QuestionCard(groups[key])
                )
                card.answered.connect(self.answered)
                card.step_wanted.connect(self.step_wanted)
                self._layout.insertWidget(position, card)
                card.show()
                if key in had_focus:
                    card.setFocus()
        QTimer.singleShot(0, self, self._bring_one_into_view)

    def resizeEvent(self, event: QResizeEvent) -> None:
        """Room is kept for the scroll bar, or the texts would wrap anew and move when it comes."""
        self._content.setFixedWidth(self.width() - self.verticalScrollBar().sizeHint().width())
        super().resizeEvent(event)

    def _bring_one_into_view(self) -> None:
        """Only if no open question can be seen."""
        waiting = [card for card in self.cards if card.is_open]
        if waiting and all(card.visibleRegion().boundingRect().height() < card.height() for card in waiting):
            self.ensureWidgetVisible(waiting[0], 0, 0)


class _Card(QFrame):
    answered = Signal(object)
    step_wanted = Signal(str, object)

    def __init__(self, asked: list[Asked]) -> None:
        super().__init__()
        self.setFrameShape(QFrame.Shape.StyledPanel)
        self._layout = QVBoxLayout(self)
        self._layout.setContentsMargins(7, 4, 7, 6)
        self._layout.setSpacing(3)
        self._take(asked)

    def _take(self, asked: list[Asked]) -> None:
        self.asked = asked
        self.is_open = any(answer is None for _, answer in asked)
        base = self.palette().color(QPalette.ColorRole.Base)
        tint(self, warning_background(self.palette()) if self.is_open else base)


class QuestionCard(_Card):
    """A strong guess stands ready in the list, but is no answer until it is confirmed."""

    def __init__(self, asked: list[Asked]) -> None:
        super().__init__(asked)
        question, answer = asked[0]
        self.question = question
        guess = next(iter(question.answers), None) if question.has_guess and answer is None else None
        words = question.answers | ({answer: answer} if answer and answer not in question.answers else {})
        if question.topic in ("role", "times_by", "basis"):
            words |= {value: tr(text) for value, (text, _) in _WAYS_OUT.items()}
        self.picker = Picker(question.text, words, answer or guess, self._answer, can_shrink=True)
        self.picker.setToolTip(as_tip(self.picker.currentText()))
        self._shown = self.picker.currentData()
        self.confirmation = QPushButton(tr("That's right"), autoDefault=False)
        hint = (
            tr("Or type an answer, as in this example:")
            if words
            else tr("Type an answer, as in this example:")
        )
        self.typed = QLineEdit(placeholderText=question.typed)
        self.typed.setAccessibleName(question.text)
        self.typed.editingFinished.connect(self._take_typed)
        line = QHBoxLayout()
        line.addWidget(self.picker, 1)
        line.addWidget(self.confirmation)
        if question.place:
            self._layout.addWidget(quiet_label(question.place))
        self._layout.addWidget(plain_label(question.wording))
        self._layout.addLayout(line)
        for widget in (quiet_label(hint), self.typed):
            self._layout.addWidget(widget)
            widget.setVisible(bool(question.typed))
        self.picker.setVisible(bool(words))
        self.confirmation.setVisible(guess is not None)
        self.setFocusProxy(self.picker if words else self.typed)
        if guess is not None:
            mark_as_guess(self.picker)
            self.confirmation.clicked.connect(lambda: self._answer(guess))
        elif answer is not None:
            self.picker.setItemIcon(self.picker.currentIndex(), icon("check"))
        self.picker.setFixedHeight(self.confirmation.sizeHint().height())

    def update_to(self, asked: list[Asked]) -> bool:
        """Whether the card can stay."""
        return asked == self.asked and self.picker.currentData() == self._shown

    def _answer(self, value: str) -> None:
        if value in _WAYS_OUT:
            self.picker.setCurrentIndex(self.picker.findData(self._shown))
            self.step_wanted.emit(self.question.sheet or "", _WAYS_OUT[value][1])
        else:
            self.answered.emit([Asked(self.question, value)])

    def _take_typed(self) -> None:
        if self.typed.isModified() and (text := self.typed.text().strip()):
            self.typed.setModified(False)
            self._answer(text)


class RatesCard(_Card):
    """The questions about each product's or machine's rate, as one small table."""

    def __init__(self, asked: list[Asked]) -> None:
        super().__init__(asked)
        self.grid = TypedGrid(
            (tr_as("heading: the product or machine that a rate is for", "For"), tr("Rate or time")),
            self._rows(asked),
            fixed_columns=1,
        )
        lines = min(len(asked), _MOST_RATES_IN_VIEW) * self.grid.verticalHeader().defaultSectionSize()
        self.grid.setFixedHeight(lines + self.grid.horizontalHeader().sizeHint().height() + 4)
        self.grid.edited.connect(self._answer_if_complete)
        self.grid.installEventFilter(self)
        self._layout.addWidget(
            plain_label(tr("How fast is the work? Type a rate, or the time for one piece."))
        )
        self._layout.addWidget(
            quiet_label(
                tr(
                    "For example {rate} or {time}. You can paste a column from Excel.",
                    rate="120/h",
                    time="45 s",
                )
            )
        )
        self._layout.addWidget(self.grid)
        self.setFocusProxy(self.grid)

    def update_to(self, asked: list[Asked]) -> bool:
        """It stays while the names are the same, so that typing is not interrupted."""
        by_name = {own.question.subject: own for own in asked}
        if by_name.keys() != {question.subject for question, _ in self.asked}:
            return False
        asked = [by_name[question.subject] for question, _ in self.asked]
        self.grid.blockSignals(True)
        for row, (before, now) in enumerate(zip(self.asked, asked, strict=True)):
            if now.answer != before.answer and (item := self.grid.item(row, 1)):
                item.setText(now.answer or "")
        self.grid.blockSignals(False)
        self._take(asked)
        return True

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.FocusOut and not self.isAncestorOf(
            QApplication.focusWidget() or self.window()
        ):
            self._answer()
        return False

    def _answer_if_complete(self) -> None:
        """Reading the files again after each cell would interrupt the typing."""
        if all(text for _, text in self.grid.rows()):
            self._answer()

    @staticmethod
    def _rows(asked: list[Asked]) -> list[tuple[str, str]]:
        return [(question.label or tr("All orders"), answer or "") for question, answer in asked]

    def _answer(self) -> None:
        pairs = zip(self.asked, self.grid.rows(), strict=True)
        self.answered.emit(
            [Asked(question, text) for (question, was), (_, text) in pairs if text and text != was]
        )
