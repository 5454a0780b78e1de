import json

import pytest

from pacpursuit import InputError
from pacpursuit.scenario.loading import load
from tests.helpers import loaded

ROOM = ["#######", "#.....#", "#.##..#", "#.....#", "#######"]
BITS = [[int(cell == "#") for cell in row] for row in ROOM]


def redrawn(wall="#", between=""):
    return "\n".join(between.join(row).replace("#", wall) for row in ROOM)


def parted(rows, delimiter):
    return "\n".join(delimiter.join(map(str, row)) for row in rows)


def walls(text, **flags):
    return [[cell == "#" for cell in row] for row in loaded(text, **flags).scenario.mazes[0].rows]


@pytest.mark.parametrize(
    "text",
    [
        *(redrawn(wall) for wall in "XxW*@▓1"),
        *(redrawn(wall, between) for wall in "#X" for between in " ,\t"),
        *(parted(BITS, delimiter) for delimiter in ("", " ", ",", ", ", ";", "\t")),
        json.dumps(BITS, indent=1),
        json.dumps(ROOM),
        parted(BITS, ",").replace("\n", ",\n", 3),
        parted([*BITS[:2], [""] * 7, *BITS[2:]], ","),
        parted([*ROOM[:2], [""] * 7, *ROOM[2:]], ","),
        parted([[f"{bit:.18e}" for bit in row] for row in BITS], " "),
        parted([["", *range(7)], *([at, *row] for at, row in enumerate(BITS))], ","),
        "+-----+\n|.....|\n|.--..|\n|.....|\n+-----+",
        "╔═════╗\n║.....║\n║.══..║\n║.....║\n╚═════╝",
        "My first maze\n\n" + redrawn(),
        "# a comment\n" + redrawn("X"),
        "Title: the yard\n" + redrawn(),
    ],
)
def test_one_maze_in_many_hands_reads_the_same(text):
    assert walls(text) == BITS


def test_a_guess_is_told_in_a_note():
    assert "took X for wall" in loaded(redrawn("X")).notes[0]
    assert "skipped the title" in loaded("Level one\n" + redrawn()).notes[0]
    assert (
        "--legend X=pellet"
        in loaded(redrawn().replace("#.", "#X").replace("..#", ".P#", 1)).notes[0]
    )


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (parted([[1 - bit for bit in row] for row in BITS], ""), "its border is 0.*--legend"),
        (parted(BITS, ",").replace("0", "2", 1), "'2' could be anything.*--legend"),
        ("0 1 0 0\n0 0 1 0\n0 0 0 1\n1 0 0 0", "a maze or an adjacency matrix.*read_as"),
        ("- one\n- two\n", "this is a list"),
        ("Dear all,\nthe meeting is on Monday.\nThanks", "taken for"),
    ],
)
def test_what_is_unclear_or_no_maze_is_refused_with_the_cause(text, cause):
    with pytest.raises(InputError, match=cause):
        loaded(text)


def test_a_legend_opens_a_level_in_digits_by_flag_or_in_a_file(cli, tmp_path):
    rows = [[10 if bit else 2 for bit in row] for row in BITS]
    rows[1][1], rows[3][5] = 3, -1
    (path := tmp_path / "level.csv").write_text(parted(rows, ","))
    legend = "10=wall, 2=dot, 3=evader, -1=ghost"
    (facts,) = json.loads(cli("mazes", path, "--legend", legend, "--format", "json")[1])
    assert [facts[key] for key in ("open_cells", "dots", "ghosts")] == [13, 11, 1]
    assert cli("sim", path, "--legend", legend, "--ghosts", "chase", "--games", 1)[0] == 0
    drawing = "".join(f"\n  {row}" for row in redrawn("Q").replace(".", "q", 1).split("\n"))
    assert (
        loaded(f"legend: {{Q: wall, q: pellet}}\nmaze: |{drawing}").source.drawing.count("o") == 1
    )


@pytest.mark.parametrize(
    ("text", "note"),
    [
        ("# a ring, with a tail\n1 2\n2 3\n3 4\n4 1\n4 5", ""),
        ("source,target\n1,2\n2,3\n3,4\n4,1\n4,5\n2,1", "goes both ways"),
        ("1 2 7\n2 3 1\n3 4 9\n4 1 2\n4 5 3", "such as weights"),
        ("1 2 {}\n2 3 {'weight': 2, 'a': 1}\n3 4 {}\n4 1 {}\n4 5 {}", "such as weights"),
        (
            'from;to;kind\n"old mill";b;bus\nb;c;bus\nc;d;taxi\nd;Old Mill;bus\nd;e;bus',
            "letter case",
        ),
    ],
)
def test_a_list_of_edges_is_a_graph(tmp_path, text, note):
    (path := tmp_path / "graph.txt").write_text(text)
    found = load(path)
    assert sorted(map(len, found.scenario.mazes[0].neighbours)) == [1, 2, 2, 2, 3]
    assert note in " ".join(found.notes)


def test_on_a_capture_board_only_the_other_side_are_ghosts():
    board = '{"class": "pacai.pacman.board.Board"}\n---\n%%%%%%%%\n%0.2..1%\n%...3..%\n%%%%%%%%'
    assert len(loaded(board).scenario.mazes[0].homes) == 2
