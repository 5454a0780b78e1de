import pytest

from benchmarks.hunts import hunts
from pacpursuit.game.catalogue import HUNTS
from pacpursuit.tui.hunting import RUNGS


@pytest.mark.parametrize("rung", RUNGS, ids=HUNTS)
def test_doing_nothing_loses_and_the_hints_win(rung):
    idle, hinted = ([*hunts(rung, idle, range(1000, 1025))] for idle in (True, False))
    assert sum(last.outcome == "captured" for last in idle) <= 5
    assert sum(last.outcome == "captured" for last in hinted) >= 20
