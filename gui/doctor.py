"""Help > Check this computer."""

from html import escape
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QDialog, QDialogButtonBox, QTextBrowser, QVBoxLayout, QWidget

from core.language import tr, tr_as
from gui.background import run_with_progress

if TYPE_CHECKING:
    from core.doctor.report import Finding


def check_computer(parent: QWidget) -> None:
    from core.doctor.report import examine

    findings = run_with_progress(
        parent, tr("Checking this computer…"), lambda monitor: list(examine(monitor))
    )
    if findings is not None:
        DoctorReport(parent, findings).show()


class DoctorReport(QDialog):
    def __init__(self, parent: QWidget, findings: "list[Finding]") -> None:
        from core.doctor.report import heading, report, verdict

        super().__init__(parent)
        self.setWindowTitle(tr("Check this computer"))
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.resize(680, 460)
        self._text = report(findings)
        view = QTextBrowser()
        view.document().setDocumentMargin(14)
        privacy = tr("This report holds none of your data, so you can pass it on.")
        view.setHtml(
            f"<h3>{escape(verdict(findings))}</h3>"
            f"<table cellpadding=4>{''.join(map(_row, findings))}</table>"
            f"<p>{escape(heading()).replace(chr(10), '<br>')}</p>"
            f"<p>{escape(privacy)}</p>"
        )
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        buttons.rejected.connect(self.close)
        self.copy = buttons.addButton(tr("&Copy the report"), QDialogButtonBox.ButtonRole.ActionRole)
        self.copy.clicked.connect(self._copy)
        column = QVBoxLayout(self)
        column.addWidget(view)
        column.addWidget(buttons)

    def _copy(self) -> None:
        QApplication.clipboard().setText(self._text)
        self.copy.setText(tr("Copied"))


def _row(finding: "Finding") -> str:
    passed, failed = tr_as("outcome of a check", "OK"), tr_as("outcome of a check", "Failed")
    outcome = escape(passed) if finding.is_good else f"<b>{escape(failed)}</b>"
    remedy = "" if finding.is_good else f"<br><b>{escape(tr(finding.check.remedy))}</b>"
    cells = (f"<nobr>{escape(tr(finding.check.title))}</nobr>", outcome, escape(finding.text) + remedy)
    return f"<tr>{''.join(f'<td>{cell}</td>' for cell in cells)}</tr>"
