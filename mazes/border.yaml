version: 2
name: border
description: Three passes lead over the ridge. Each has a tripwire, and an informant watches the east.
maze: |
  #########################
  #     #     ###         #
  # ###   ###       ### # #
  #   # #     ### #     # #
  ### # ### ##### # ### # #
  #       # #####   #     #
  # ##### # ####### # ### #
  #     #                 #
  # ##### # ####### # ### #
  #       # #####   #     #
  ### # ### ##### # ### # #
  #   # #     ### #     # #
  # ###   ###       ### # #
  #     #     ###         #
  #########################
rules: grid
start: r7c23
pursuer_starts: [r7c5]
evader: prior
goal: r1c1
prior_goals: [r1c1, r13c1]
prior_drifts: [0.5, 0.8]
vision: 1
tip_rate: 0
sensors:
  - {name: north pass, regions: ["r2c12:r2c14"], detect: 0.7, false_alarm: 0.02}
  - {name: middle pass, regions: ["r7c12:r7c14"], detect: 0.7, false_alarm: 0.02}
  - {name: south pass, regions: ["r12c12:r12c14"], detect: 0.7, false_alarm: 0.02}
  - name: informant
    regions: ["r1c15:r6c23", "r8c15:r13c23"]
    detect: 0.2
    false_alarm: 0.05
