"""What a long run needs around it: workers, and a way to show progress."""
