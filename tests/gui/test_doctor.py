from PySide6.QtWidgets import QApplication, QTextBrowser

from core.doctor import report
from gui.doctor import DoctorReport


def test_help_checks_the_computer_and_the_report_can_be_copied(window, monkeypatch):
    text = "<b>Text</b>"
    findings = [report.Finding(check, check.trial != "cp_sat", text, text) for check in report.CHECKS]
    monkeypatch.setattr(report, "examine", lambda monitor: iter(findings))
    window.commands["doctor"].trigger()
    dialog = window.findChild(DoctorReport)
    shown = dialog.findChild(QTextBrowser).toPlainText()
    dialog.copy.click()
    dialog.close()
    assert "<b>Text</b>" in shown and "plan with the method 'Search'" in shown
    assert QApplication.clipboard().text() == report.report(findings)
