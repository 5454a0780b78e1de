"""What is kept for the user: replays, scores, memories and preferences."""
