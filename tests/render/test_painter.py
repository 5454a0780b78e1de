import itertools
import re

import pytest

from pacpursuit import load_scenario, new_game
from pacpursuit.render.look import DOWN, LEFT, RIGHT, UP, Look
from pacpursuit.render.maps import map_for
from pacpursuit.render.painter import Painter
from pacpursuit.render.scene import Cast, Overlays, Scene
from tests.helpers import drawn

PLAIN = Look(fills=False, blocks=False)
BARE = Overlays(False, False, False)


def scenes(game):
    past = []
    for frame in game:
        past.append(frame)
        yield Scene(Cast.of(game), frame, past[:])


def painted(scene, overlays=BARE, look=PLAIN, size=(54, 21)):
    return Painter(scene, overlays, look, *size).lines()


def text(*arguments, **options):
    return ["".join(part.text for part in line) for line in painted(*arguments, **options)]


def test_a_block_is_solid_and_a_corridor_is_not():
    game = new_game(drawn("#########\n#P.....G#\n# ##### #\n# ##### #\n#       #\n#########"))
    board = [line.strip() for line in text(next(scenes(game)), size=(17, 6))]
    assert board[2:5] == ["█   █████████   █", "█   █████████   █", "█               █"]


@pytest.mark.parametrize("look", [Look(), PLAIN])
@pytest.mark.parametrize("size", [(54, 21), (116, 47)])
def test_overlays_show_and_never_hide_a_dot_or_an_actor(look, size):
    game = new_game(load_scenario("classic", difficulty="nightmare"), evader="coward", seed=0)
    shown = set()
    for scene in itertools.islice(scenes(game), 0, 48, 4):
        bare = text(scene, look=look, size=size)
        pairs = zip("".join(bare), "".join(text(scene, Overlays(), look, size)), strict=True)
        assert all(under in (" ", over) for under, over in pairs)
        for name in ("vision", "belief", "targets"):
            if painted(scene, BARE._replace(**{name: True}), look, size) != painted(
                scene, BARE, look, size
            ):
                shown.add(name)
    assert shown == {"vision", "belief", "targets"}


def test_the_mouth_faces_its_way_and_moves():
    game = new_game(load_scenario("grid-9", start=40, ghost_speed=0), ghosts="random", seed=0)
    past, faces = [game.frame], ""
    for way in (RIGHT, RIGHT, UP, LEFT, LEFT, DOWN):
        past.append(game.step(game.world.layout.beside(past[-1].evader, way)))
        board = "".join(text(Scene(Cast.of(game), past[-1], past)))
        faces += re.search(r"\([<OV^]|>\)", board).group().strip("()")
    assert faces == "<OV>O^"


def test_a_hidden_evader_is_not_drawn_and_does_not_move_the_view():
    game = new_game(load_scenario("grid-60", start="anywhere"), ghosts="random", seed=0)
    scene = next(scenes(game))
    elsewhere = scene._replace(frame=scene.frame._replace(evader=1830))
    hidden = Overlays(evader=False)
    assert text(scene, hidden) == text(elsewhere, hidden)
    assert text(elsewhere)[10][27:29] == ">)"  # shown, the view is centred on it


def test_a_shrunken_open_grid_has_a_cell_behind_every_character():
    for size in (28, 40, 41, 55):
        assert (map_for(load_scenario(f"grid-{size}").world(), 54, 21, True).owners >= 0).all()
