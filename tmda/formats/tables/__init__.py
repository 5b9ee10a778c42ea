"""The `Table` that every format becomes, and what a column's name and values say about it."""
