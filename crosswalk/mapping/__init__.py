"""Apply the tables to one record, in either direction. Touches no file or database."""
