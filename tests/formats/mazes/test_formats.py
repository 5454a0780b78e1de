import json

import pytest

from pacpursuit import InputError, load_scenario, new_game
from tests.helpers import loaded

BERKELEY = "%%%%%%%\n%P.. o%\n% %%% %\n%G . 1%\n%%%%%%%\n"
FORMATS = {
    "berkeley": BERKELEY,
    "bare": BERKELEY.replace("%", "#"),
    "pacai": '{"class": "os.system"}\n---\n' + BERKELEY.replace("P", "0").replace("G", "2"),
    "pelita": "########\n#a .. x#\n#b ## y#\n#  ..  #\n########\n",
    "movingai": "type octile\nheight 4\nwidth 6\nmap\n..G..@\n.@T.S@\n.....W\nO@@@@.\n",
    "yaml": "# café\nvision: 1\nrules: paper\nmaze: |\n"
    "  #######\n  #P.. o#\n  # ### #\n  #G . G#\n  #######\n",
    "graph": "# café\nedges: [[a, b], [b, c], [c, d], [d, e]]\nstart: a\ngoal: c\n",
}
SAVED_AS = {
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "UTF-16 with no mark": lambda text: text.encode("utf-16-be"),
    "code page": lambda text: text.encode("cp1252"),
    "CRLF": lambda text: text.replace("\n", "\r\n").encode(),
    "CR": lambda text: text.replace("\n", "\r").encode(),
    "trailing blanks": lambda text: text.replace("\n", " \t \n").encode(),
    "blank rows": lambda text: f"\n  \n{text}\n \n\n".encode(),
    "indented": lambda text: "".join(f"    {line}\n" for line in text.splitlines()).encode(),
    "no final newline": lambda text: text.rstrip().encode(),
}


@pytest.mark.parametrize("form", FORMATS)
@pytest.mark.parametrize("saved_as", SAVED_AS)
def test_a_file_reads_the_same_however_it_was_saved(tmp_path, form, saved_as):
    (folder := tmp_path / "mes labyrinthes é").mkdir()
    (clean := tmp_path / "maze.txt").write_text(FORMATS[form])
    (other := folder / "maze.LAY").write_bytes(SAVED_AS[saved_as](FORMATS[form]))
    assert load_scenario(other) == load_scenario(clean)


@pytest.mark.parametrize(
    ("form", "counts"),
    [
        ("berkeley", (7, 5, 12, 3, 1, 2)),
        ("bare", (7, 5, 12, 3, 1, 2)),
        ("pacai", (7, 5, 12, 3, 1, 2)),
        ("pelita", (8, 5, 16, 4, 0, 2)),
        ("movingai", (6, 4, 14, 0, 0, 0)),
        ("graph", (None, None, 5, 0, 0, 2)),
    ],
)
def test_each_format_is_told_by_content_counted_and_played(cli, tmp_path, form, counts):
    (path := tmp_path / "unknown.dat").write_text(FORMATS[form])
    (facts,) = json.loads(cli("mazes", path, "--format", "json")[1])
    names = ("width", "height", "open_cells", "dots", "pellets", "ghosts")
    assert tuple(facts[name] for name in names) == counts
    assert list(new_game(load_scenario(path, max_ticks=50), seed=0))[-1].outcome


@pytest.mark.parametrize(
    ("rows", "note"),
    [
        ("%%%%%%\n%P..G%%\n%%%%%%", "evened 1 row"),
        ("%%%%%%\n%P...%\n%%%%%%", "no ghosts were given"),
        ("%%%%%%\n%G...%\n%%%%%%", "no start was given"),
        ("%%%%%%%%\n%P...%G%\n%%%%%%%%", "moved a ghost walled off at r1c6"),
        ("%%%%%%%%\n%P..G%.%\n%%%%%%%%", "dropped 1 dot(s)"),
        ("%%%%%%%%\n%P    G%\n%%%%%%%%", "run to a goal"),
    ],
)
def test_what_is_filled_in_or_dropped_is_listed(cli, tmp_path, rows, note):
    (path := tmp_path / "odd.lay").write_text(rows)
    status, preview, _ = cli("mazes", path)
    assert status == 0 and note in preview and "P" in preview


def test_a_movingai_border_is_not_a_tunnel():
    text = "height 3\nwidth 5\nmap\n@@@@@\n.....\n@@@@@\n"
    assert loaded(text).scenario.world().distance(0, 4) == 4


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('{"class": "pacai.gridworld.board.Board"}\n---\n%%%\n%0%\n', "gridworld"),
        ("height 9\nwidth 3\nmap\n...\n...\n", "height 2"),
        ("#####\n#P.?#\n#####", "line 2: '\\?' in column 4"),
        ("#####\n#####", "no room"),
        ("", "no maze"),
        ("#" * 40 + "\n#P." + "G" * 36 + "#\n" + "#" * 40, "36 ghosts is over the limit of 32"),
        (("." * 600 + "\n") * 500, "300,000 open cells is over the limit of 250,000"),
        (("#" * 1200 + "\n") * 1000, "over the limit of 1,100,000"),
    ],
    ids=lambda value: value[:20],
)
def test_a_maze_that_cannot_be_played_is_refused_with_the_reason(text, cause):
    with pytest.raises(InputError, match=f"test.yaml.*{cause}"):
        loaded(text)
