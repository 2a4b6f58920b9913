"""Users' graph files. Each format yields a `Listing`, which becomes one simple graph."""
