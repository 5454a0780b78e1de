"""Records the sample games in replays/, and the README's animation: python docs/make_samples.py

Each is the first seed whose game shows what its title says.
"""

import itertools
from pathlib import Path

from pacpursuit import load_scenario, new_game, read_replay
from pacpursuit.pictures.gif import export_gif
from pacpursuit.storage.replays.lines import tick_line
from pacpursuit.storage.replays.writer import header_line

FOLDER = Path(__file__).parent.parent / "replays"


def pincer(seed):
    game = new_game(load_scenario("classic", rules="paper"), seed=seed)
    *_, before, last = frames = list(game)
    near = {cell for cell in before.ghosts if game.world.distance(cell, last.evader) <= 2}
    sides = max((game.world.distance(*pair) for pair in itertools.combinations(near, 2)), default=0)
    return game, frames, sides == 4 and 25 < len(frames) < 45


def grid_capture(seed):
    game = new_game("grid-10", seed=seed)
    frames = list(game)
    return game, frames, frames[-1].outcome == "captured" and frames[-2].posterior[game.truth] > 0.7


def fooled(seed):
    """A script runs west along the bottom edge as if for goal 70, doubles back, and goes to 7."""
    game = new_game(load_scenario("grid-10", vision=1), ghosts="tts-paper", seed=seed)
    game.evader, game.truth = "scripted", None
    frames = [game.frame]
    for cell in [*range(98, 93, -1), *range(95, 100), *range(89, 0, -10), 8, 7]:
        if frames[-1].outcome is None:
            frames.append(game.step(cell))
    misled = max(sum(frame.posterior[2:]) for frame in frames) > 0.8
    return game, frames, misled and frames[-1].outcome == "escaped"


def double_back(seed):
    scenario = load_scenario("classic", levels=1)
    game = new_game(scenario, evader="trickster:lag=2", seed=seed)
    frames = list(game)
    return game, frames, frames[-1].outcome == "cleared" and best_part(frames) is not None


def best_part(frames):
    """A long trick among many dots, with a run-up in which all four ghosts are hunting."""
    for frame in frames:
        if (
            "fooled" in frame.events
            and frame.trick.points >= 200
            and frame.chain > 1
            and frame.dots_left >= 10
        ):
            part = frames[max(0, frame.tick - 19) : frame.tick + 16]
            if all(set(one.modes) == {"hunting"} and not one.between_lives for one in part):
                return range(part[0].tick, part[-1].tick + 1)
    return None


def vanishing_act(seed):
    scenario = load_scenario("crossroads", levels=1, lives=1, difficulty="easy", max_ticks=200)
    game = new_game(scenario, evader="survivor", seed=seed)
    frames = list(game)
    lost = sum(frame.heat[frame.evader] < 0.05 for frame in frames)
    return game, frames, lost >= 8 and any("ghost" in frame.events for frame in frames)


def smuggler(seed):
    game = new_game("smuggler", seed=seed)
    frames = list(game)
    world, last = game.world, frames[-1]
    let_pass = any(frame.seen and world.price(frame.evader) for frame in frames)
    clean = last.outcome == "captured" and "scan" in last.actions and not world.price(last.evader)
    return game, frames, let_pass and clean and len(frames) < 40


SAMPLES = {
    smuggler: "The ghosts dash to meet a smuggler, let it leave town, and catch it with a scan.",
    pincer: "A pincer: one ghost drives a forager into another.",
    grid_capture: "The paper's grid: the posterior finds the goal, and the ghosts close in.",
    fooled: "A fooled posterior: a feint at one goal, and a run to the other.",
    double_back: "The trickster doubles back, and the ghosts close on an empty corridor.",
    vanishing_act: "Down an empty avenue, the ghosts lose track of the survivor.",
}

if __name__ == "__main__":
    for play, title in SAMPLES.items():
        game, frames, _ = next(found for found in map(play, range(500)) if found[2])
        text = header_line(game, title) + "".join(map(tick_line, frames))
        (FOLDER / f"{play.__name__.replace('_', '-')}.jsonl").write_text(text, encoding="utf-8")
    replay, animation = read_replay("double-back"), Path(__file__).with_name("fooled.gif")
    animation.unlink(missing_ok=True)
    with animation.open("wb") as file:
        export_gif(replay, file, best_part(list(replay)))
