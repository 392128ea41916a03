"""Bytes to triples: archives, encodings, syntax detection, repairs and limits."""
