"""What a notebook shows for a trace, a result or a graph. It needs no kernel and no network."""
