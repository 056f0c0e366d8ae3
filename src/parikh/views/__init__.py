"""Periods shown to people: as text, as HTML and as pictures."""
