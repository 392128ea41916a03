"""Load and check the CSV tables that are the crosswalk."""
