"""What the code is run on: graphs, the ladder of their sizes, and the calls made on them."""
