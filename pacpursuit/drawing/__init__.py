"""Private. From a frame to characters and words, with no widgets."""
