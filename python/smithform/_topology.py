"""Products and forms of a complex."""
