"""The forms of a title: pairing, composing, parsing and filing."""
