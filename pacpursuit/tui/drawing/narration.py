"""Plain words for what the ghosts sense and mean to do, made from the frame's own evidence."""

from collections import Counter

from pacpursuit.tui.drawing.scene import MEMORY, Scene

_DOINGS = {
    "chase": ("chases", "chase"),
    "cut off": ("cuts {you} off", "cut {you} off"),
    "search": ("searches", "search"),
    "guard": ("holds back", "hold back"),
    "scatter": ("heads for its corner", "head for their corners"),
    "flee": ("flees", "flee"),
    "wait": ("waits", "wait"),
    "go home": ("goes home", "go home"),
}


def exposure(scene: Scene) -> tuple[str, str]:
    """One word for how much the ghosts know, and why."""
    frame, you = scene.frame, _you(scene)
    if scene.cast.sees_all:
        return "SEEN", f"These ghosts see all: nothing hides {you}."
    if frame.seen:
        return "SEEN", f"A ghost has {you} in sight."
    if frame.heard or ("ready" in frame.events and scene.world.arena.rules.dots):
        word = "HEARD" if frame.heard else "HIDDEN"
        return word, f"Eating gives {you} away. Empty corridors hide {you}."
    chance = 0.0 if frame.heat is None else frame.heat[frame.evader]
    ticks, verb = scene.hidden_for, "are" if you == "you" else "is"
    word = f"HIDDEN for {ticks}{'+' * (ticks >= MEMORY)}" if ticks else "HIDDEN"
    return word, f"They put {percent(chance)} on the cell where {you} {verb}."


def intentions(scene: Scene) -> str:
    frame, decision, you = scene.frame, scene.frame.decision, _you(scene)
    if decision is None:
        return ""
    sentences = []
    if frame.restarted:
        sentences.append("No theory fitted, so they start afresh.")
    if decision.draw is not None:
        name = scene.cast.scenario.prior.hypotheses[decision.draw].name
        sentences.append(f"They plan for '{name}'{', hedged' if decision.hedged else ''}.")
    doings = [
        f"{count}\N{NO-BREAK SPACE}{_DOINGS[role][count > 1].format(you=you)}"
        for role, count in Counter(decision.roles).most_common()
    ]
    if doings:
        sentences.append(", ".join(doings) + ".")
    if decision.catch_chance is not None:
        sentences.append(f"Their plan gets {you}: {decision.catch_chance:.0%}.")
    return " ".join(sentences) or "These ghosts give no reasons."


def percent(chance: float) -> str:
    return "<1%" if 0 < chance < 0.005 else f"{chance:.0%}"


def _you(scene: Scene) -> str:
    return "you" if scene.cast.evader is None else "it"
