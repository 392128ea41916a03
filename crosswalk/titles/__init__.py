"""Pure string work on titles: cleaning, scripts, forms, composing and parsing."""
