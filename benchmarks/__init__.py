"""Time the product beside what a user would otherwise write. docs/performance.md has the method and the figures."""
