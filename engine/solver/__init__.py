"""The solver: plain Python functions that run any deck, compiled or as they are. Start reading at `driver`."""
