"""Private. High scores, and the file that keeps them."""
