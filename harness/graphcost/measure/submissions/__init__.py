"""A user's own Python or C: loaded behind the lecture's interface, and tested for right answers."""
