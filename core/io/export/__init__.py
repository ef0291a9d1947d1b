"""A plan as a workbook or CSV file for the shop floor."""
