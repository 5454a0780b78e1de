import json

from pacpursuit.batch.paper import report as paper
from pacpursuit.batch.paper.published import EXPERIMENTS
from pacpursuit.ghosts.tts import cost_to_go


def test_every_table_has_the_published_figure_our_literal_version_and_ours(cli, monkeypatch):
    cheaper = {"minimax-q": ":episodes=500", "tts-paper": ":samples=1"}
    brief = [
        found._replace(literal=found.literal + cheaper.get(found.literal.split(":")[0], ""))
        for found in EXPERIMENTS
    ]
    monkeypatch.setattr(paper, "EXPERIMENTS", brief)
    monkeypatch.setattr(cost_to_go, "QUICK_BYTES", 1_000_000)  # grid-20's take seconds to solve
    rows = json.loads(cli("paper", "--games", 2, "--seed", 0, "--jobs", 1, "--format", "json")[1])
    summary = [row for row in rows if row["table"] == "summary"]
    labels = [row["row"] for row in summary if row["source"] == "published"]
    assert labels == ["A", "B", *map(str, range(1, 11))]
    sources = ["published", "literal", "ours"] * 2 + ["published", "literal", "each", "ours"] * 10
    assert [row["source"] for row in summary] == sources
    assert (summary[0]["capture_time"], summary[1]["ghosts"]) == (10.08, "chase")
    assert {row["table"] for row in rows} == {"summary", "vision", "pacman", "truncation"}
    ours = [cells[0] for cells in paper.paper_tables(rows)[0].cells if cells[1] == "tts"]
    assert ours == ["B,1", "A,2,3,4", "", "", "7,8,9", ""]


def test_the_true_strategy_is_drawn_more_often_as_the_game_goes_on(cli):
    flags = ("paper", "truncation", "--games", 60, "--seed", 0)
    rows = json.loads(cli(*flags, "--format", "json")[1])
    plain = [r["true_draw_rate"] for r in rows if (r["row"], r["d"]) == ("left", 1)]
    assert plain[0] < 0.4 < plain[9]
    text = cli(*flags[:3], 4, "--seed", 0)[1]
    assert text.count("1.0 |") == 2 and "d=0.9" in text
