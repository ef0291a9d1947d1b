from gui.results.table import ResultTable, name_column


def test_a_column_grows_for_a_longer_text_and_otherwise_keeps_its_width(qtbot):
    table = ResultTable()
    qtbot.addWidget(table)
    table.fill([name_column("Change", ["1 h"])], [0])
    longer = "364.3 h (+248 min)"
    table.fill([name_column("Change", [longer])], [0])
    assert table.columnWidth(0) > table.fontMetrics().horizontalAdvance(longer)
    table.setColumnWidth(0, 40)
    table.fill([name_column("Change", ["2 h"])], [0])
    assert table.columnWidth(0) == 40
