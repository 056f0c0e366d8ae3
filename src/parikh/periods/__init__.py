"""The periods of a word, one module for each kind."""
