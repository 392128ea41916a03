"""Records and the state of a catalogue, as a page for the people who approve a conversion."""
