"""The template workbook, which holds any problem, and the parts that every spreadsheet export shares."""
