"""From the bytes of each format to a `Table`, or to the `Positions` of a file of nodes."""
