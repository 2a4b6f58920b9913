"""Textbook algorithms, each with true and false claims about its cost."""
