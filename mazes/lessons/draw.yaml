version: 2
name: two exits
maze: grid-9
pursuer_starts: 10
start: 40
goal: [4, 36]
vision: 99
capture_range: 0
tip_rate: 0
max_ticks: 4
hypotheses:
  - {name: going to A, kind: runner, lean: none, goal: 4, weight: 3}
  - {name: going to B, kind: runner, lean: none, goal: 36, weight: 2}
