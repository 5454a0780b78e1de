"""Private. Rows as tables and plots."""
