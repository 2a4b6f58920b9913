"""Makes the twin of a function: code that does the same, and counts its own steps."""
