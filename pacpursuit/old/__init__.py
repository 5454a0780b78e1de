"""Private. All that exists only for the files and programs of earlier releases."""
