"""How a run says where it is. This base class says nothing; the command line draws a bar."""


class Progress:
    def start(self, phase: str, total: int | None) -> None:
        """Begin a phase of `total` bytes or records, or of unknown length."""

    def advance(self, amount: int) -> None:
        """Count bytes or records as done."""

    def finish(self) -> None:
        """Make way for the closing words."""
