"""Reading words from files, and writing tables."""
