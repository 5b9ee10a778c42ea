"""From text or a workbook to columns, and what a column's name and values say about it."""
