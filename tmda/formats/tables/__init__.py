"""From text or a workbook to columns, and what each column is for."""
