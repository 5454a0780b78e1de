"""A program written against release 0.1.0, with no `__main__` guard. It must never be changed."""

import json
import sys
from pathlib import Path

import pacpursuit

scratch = Path(sys.argv[1])
scenario = pacpursuit.load_scenario("grid-8", vision=1, prior_drifts=[0.75])
game = pacpursuit.new_game(scenario, ghosts="chase", evader="drift:drift=0.9", seed=3)
world = game.world
found = {
    "world": [world.size, world.moves(0), world.distance(0, 63), world.position(9), scenario.goals],
    "frames": [[f.tick, f.evader, f.ghosts, f.tip, round(f.posterior[0], 9)] for f in game],
}
teams = ["chase", "random", "tts-paper:lookahead=1:d=0.5", "global-max"]
rows = pacpursuit.run_batch(scenario, ghosts=teams, games=12, seed=1, jobs=2)
found["rows"] = [[row[key] for key in ("capture_rate", "cost", "cost_diff")] for row in rows]
found["fields"] = sorted(rows[0])
options = "tts:d=0.5:hedge=1:doubt=0.1:particles=20:horizon=9"
pacpursuit.run_batch("grid-5", ghosts=options, games=1, seed=0, save_replays=scratch)
replay = pacpursuit.read_replay(next(scratch.glob("*.jsonl")), check=True)
found["replay"] = [replay.finished, replay.ghosts, replay[0].decision._fields]
try:
    pacpursuit.load_scenario("grid-8", vison=1)
except pacpursuit.InputError as error:
    found["error"] = isinstance(error, pacpursuit.PacpursuitError)
print(json.dumps(found))
