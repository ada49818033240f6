# A passing station that one person works from a route panel. It works as it is.
# Change a little at a time, and run `stavedlo check`, `show` and `prove` on this file after each change.
#
#                 L ■   1 ╭── ■ S2 ── 2 ── L2 ■ ──╮ 2
#   Westbury ─────────────┴── ■ S1 ── 1 ── L1 ■ ──┴──────╳────── Eastleigh
#                                                    ■ S
#
# Places are in kilometres, lengths in metres and speeds in km/h.
format: 1
id: my-station
name: My Station
km: 10.000  # the middle of the platform
about: A passing station with one loop, worked from a panel.

# A seat of role `panel` with no dispatcher beside it does that work too.
seats:
  dispatcher: {role: panel, name: Dispatcher, km: 10.000, view: [9.200, 10.800], area: [9.450, 10.550]}

# Routes and buttons are named after each neighbour's `short`.
neighbours:
  Westbury: {km: 4.000, short: We}
  Eastleigh: {km: 15.500, short: Ea}
lines:
  Westbury: {speed: 90, working: automatic}
  Eastleigh: {speed: 90, working: telephone}
circuits:
  - [dispatcher, Westbury]
  - [dispatcher, Eastleigh]

# Each running track gets a track circuit, and so does each end of the station.
tracks:
  1: {use: running, speed: 90, between: [9.740, 10.260], platform: 120}
  2: {use: running, speed: 50, between: [9.740, 10.260], platform: 120}
points:
  1: {km: 9.680, seats: [dispatcher], works: motor}
  2: {km: 10.320, seats: [dispatcher], works: motor}
plan:
  - {from: Westbury, to: 1 toe}
  - {from: 1 normal, to: 2 normal, track: 1}
  - {from: 1 reverse, to: 2 reverse, track: 2}
  - {from: 2 toe, to: Eastleigh}

# A panel's signals are lights. One that `faces` up is for trains that run toward higher kilometres.
signals:
  PrL: {kind: distant, km: 8.750, announces: L}
  L: {kind: home, km: 9.450, line: Westbury}
  S1: {kind: starter, km: 9.740, faces: down, tracks: [1]}
  S2: {kind: starter, km: 9.740, faces: down, tracks: [2]}
  PrS: {kind: distant, km: 11.250, announces: S}
  S: {kind: home, km: 10.550, line: Eastleigh}
  L1: {kind: starter, km: 10.260, faces: up, tracks: [1]}
  L2: {kind: starter, km: 10.260, faces: up, tracks: [2]}

# A crossing with lights is named by its kilometre, and the trains work it through track circuits.
track-circuits:
  approach: {between: [11.600, 13.400]}
  road: {between: [12.480, 12.520]}
light-crossings:
  12.500: {seat: dispatcher, approached-when: circuit approach occupied, reached-when: circuit road occupied}
