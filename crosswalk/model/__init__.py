"""What every package speaks in: terms, records, elements, findings, errors and limits."""
