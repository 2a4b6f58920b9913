"""What is claimed: bounds, the files that state them, and the built-in catalogue."""
