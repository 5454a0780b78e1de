version: 2
name: hunt 6
maze: |
  #########################
  #                       #
  # ##### ##### ##### ### #
  # ##### ##### ##### ### #
  #                       #
  # ##### ##### ##### ### #
  # ##### ##### ##### ### #
  #                       #
  # ##### ##### ##### ### #
  # ##### ##### ##### ### #
  #                       #
  #########################
rules: grid
start: r7c23
pursuer_starts: r4c7
evader: "runner:lean=high"
goal: r10c1
hypotheses:
  - {name: going to A, kind: drift, goal: r1c1, drift: 0.9}
  - {name: going to B, kind: drift, goal: r10c1, drift: 0.9}
vision: 1
tip_rate: 0
