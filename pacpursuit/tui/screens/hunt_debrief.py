"""After a hunt: the evader's true route and strategy, and your cost beside that of tts."""

from collections.abc import Iterable

import numpy as np
from rich.text import Text
from textual.containers import Horizontal, Vertical
from textual.widget import Widget
from textual.widgets import Static

from pacpursuit.drawing import look as art
from pacpursuit.drawing.narration import counted, ending
from pacpursuit.drawing.scene import Exhibit, Overlays
from pacpursuit.tui.hunting import HuntSession
from pacpursuit.tui.screens.debrief import AfterGame
from pacpursuit.tui.screens.shell import Shell
from pacpursuit.tui.widgets.board import Board


class HuntDebrief(AfterGame):
    KEYS = "enter:play again  r:replay, with the evader shown  q:leave"

    def __init__(self, shell: Shell, session: HuntSession) -> None:
        super().__init__(shell, session)
        self._hunt, self._board = session, Board(shell.look)

    def body(self) -> Iterable[Widget]:
        title = Static(Text(f" {ending(self._hunt.scene)[0]}", f"bold {art.YELLOW}"), id="status")
        caption = Static(Text(f" {art.FOOTSTEP} its true route", art.YELLOW), id="legend")
        report = Static(self._report(), classes="side")
        yield Horizontal(Vertical(title, self._board, caption), report)

    def on_mount(self) -> None:
        scene = self._hunt.scene._replace(yours=None)
        exhibit = Exhibit(np.zeros(scene.world.size), evader_route=self._hunt.route)
        self._board.show(scene, Overlays(False, False, False, whole=True, exhibit=exhibit))

    def _report(self) -> Text:
        hunt, cast = self._hunt, self._hunt.cast
        strategy = cast.evader if cast.truth is None else cast.names.hypotheses[cast.truth]
        favoured = "The posterior never favoured that."
        if cast.starred is None:
            favoured = "That was none of your theories."
        elif hunt.first_favoured is not None:
            favoured = f"The posterior first favoured that on tick {hunt.first_favoured}."
        charges = "1 a tick, and 99 for an escape"
        charges += ", or a zone's price" * bool(cast.scenario.mazes[0].zones)
        return Text.assemble(
            f"\n{ending(hunt.scene)[1]}\n\nIts strategy:\n",
            (f"{strategy}\n", f"bold {art.MAGENTA}"),
            f"{favoured}\n\n",
            (f"Your cost   {hunt.cost:g}\n", f"bold {art.YELLOW}"),
            (f"tts alone   {hunt.tts_cost:g}\n", f"bold {art.CYAN}"),
            (
                f"Cost is {charges}.\n\nSeed {cast.seed}, {counted(len(hunt.hinted), 'hint')}",
                art.SILVER,
            ),
        )
