"""`minimax-q`, the paper's learning baseline."""
