"""`pacpursuit forget`."""

import argparse
from pathlib import Path

from pacpursuit.files.forgetting import forget, remembered


def run(arguments: argparse.Namespace) -> int:
    maze = arguments.maze
    if maze and not remembered(maze):  # a file's path, or a built-in name in capitals
        maze = Path(maze).stem if remembered(Path(maze).stem) else maze.lower()
    if mazes := forget(maze):
        print(f"The ghosts have forgotten your games on: {', '.join(mazes)}.")
    else:
        print(f"The ghosts remember none of your games{' on that maze' * bool(maze)}.")
    return 0
