"""Pure string work: cleaning, scripts, dates, identifiers and titles."""
