"""Graph claims whose worst case is a special input, which random graphs miss."""
