"""The queues, lists and fronts that the searches are made of."""
