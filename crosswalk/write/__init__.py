"""Records to bytes, streamed."""
