"""Triples in any order to one small record for each Instance or Manifestation."""
