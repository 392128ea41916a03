"""Whole runs: each module drives one job from inputs to outputs."""
