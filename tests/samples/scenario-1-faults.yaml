# The keys of format 1 for faults and jobs. Never edit this file: later releases must still open it.
format: 1
station: station-1.yaml
start: 12:00
books: false
handover: 12:30
weights: {no-look: 25}
trains:
  - {number: 21, from: Milín, to: Březnice, arrive: 12:15, depart: 12:45, length: 60, shunt: {track: 2, pick-up: 25}}
  - {number: 30, to: Milín, depart: 13:00, track: 3, length: 12, pmd: {km: 62.1, back: 13:20}}
  - {number: 22, from: Březnice, to: Milín, pass: 13:50, late: 1..9}
vehicles: [{track: 2, length: 25}]
changes: [{train: 22, at: 12:05}]
mistakes: [{kind: wrong-read-back, train: 22}]
faults:
  - {kind: recorder, at: 12:05, until: 12:20}
  - {kind: signal, target: [S, SM], at: 13:25..13:35, for: 40..50}
  - {kind: power, when: 21 passes L1-3, for: 5}
  - {kind: line-phone, target: Milín, at: 9:00, day: 1}
