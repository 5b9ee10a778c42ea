"""Map layers. A layer of lines becomes a `Table`, and a layer of points gives `Positions`."""
