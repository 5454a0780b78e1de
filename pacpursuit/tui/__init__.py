"""Private. Textual screens and widgets."""
