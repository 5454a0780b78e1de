import importlib


def move(observation, belief, rng, w=None):
    return importlib.import_module("standing").cells(observation)
