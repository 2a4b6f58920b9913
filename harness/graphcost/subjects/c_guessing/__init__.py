"""Works out how to drive C that has names and types of its own."""
