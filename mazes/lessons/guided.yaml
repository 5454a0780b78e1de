version: 2
name: guided
maze: grid-11
pursuer_starts: [0, 12]
start: 120
goal: 10
evader: prior
ghost_speed: 0.6
tip_rate: 0.5
tip_truth: 0.9
hypotheses:
  - {name: going to A, kind: drift, goal: 10, drift: 0.7}
  - {name: going to B, kind: drift, goal: 110, drift: 0.7}
