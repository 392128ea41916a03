"""SHACL shapes over batches of records, into findings."""
