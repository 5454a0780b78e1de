"""A frame as characters and pictures, with no Textual."""
