"""Starting the server, and the work that it does for all visitors."""
