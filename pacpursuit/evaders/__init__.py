"""Evader strategies, each a distribution over moves, and the bots that play them."""
