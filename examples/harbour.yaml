# A smuggler crosses a town to one of three ways out. Two patrols do not know which,
# nor where the smuggler starts, and their informant is right four times in five.
#
#   pacpursuit sim examples/harbour.yaml --ghosts tts,global-max,chase
version: 2
name: harbour
edges:
  - [farm, mill]
  - [farm, orchard]
  - [quarry, orchard]
  - [quarry, kiln]
  - [mill, bridge]
  - [orchard, chapel]
  - [kiln, gate]
  - [bridge, chapel]
  - [chapel, gate]
  - [bridge, tannery]
  - [chapel, market]
  - [gate, forge]
  - [tannery, market]
  - [market, forge]
  - [tannery, ropewalk]
  - [market, customs]
  - [forge, yard]
  - [ropewalk, customs]
  - [customs, yard]
  - [ropewalk, ferry]
  - [customs, pier]
  - [yard, station]
regions:
  - [farm, mill, bridge, tannery, ropewalk, ferry]
  - [orchard, chapel, market, customs, pier]
  - [quarry, kiln, gate, forge, yard, station]
capture_range: 0
vision: 1
tip_truth: 0.8
pursuer_starts: [customs, market]
start: quarry
prior_start: {farm: 1, quarry: 1}
goal: [ferry, pier]
hypotheses:
  - {name: by sea, kind: drift, goal: [ferry, pier], weight: 2}
  - {name: by rail, kind: drift, goal: station}
  - name: nervous
    goal: station
    mix:
      - {kind: drift, drift: 0.9, weight: 3}
      - {kind: coward, flee: 3}
