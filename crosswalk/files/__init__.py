"""What reading, writing, the tables and the shapes all need of files."""
