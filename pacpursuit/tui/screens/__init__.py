"""One module a screen. None opens another: each asks the app."""
