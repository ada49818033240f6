# A passing station with a lever frame of pattern 5007 in each box. It works as it is.
# Change a little at a time, and run `stavedlo check`, `show` and `prove` on this file after each change.
#
#                 L ■   1 ╭── ■ S2 ── 2 ── L2 ■ ──╮ 2
#   Westbury ─────────────┴── ■ S1 ── 1 ── L1 ■ ──┴───────────── Eastleigh
#                                                        ■ S
#
# Places are in kilometres, lengths in metres and speeds in km/h.
format: 1
id: my-station
name: My Station
km: 10.000  # the middle of the platform
about: A passing station with one loop and two lever frames.

# A seat sees trains within its `view`, and answers for its `area` being clear.
seats:
  dispatcher: {role: dispatcher, name: Dispatcher, km: 10.000, view: [9.200, 10.800], area: [9.900, 10.100]}
  west: {role: signaller, name: West box, km: 9.700, view: [8.500, 10.200], area: [9.450, 9.900]}
  east: {role: signaller, name: East box, km: 10.300, view: [9.800, 11.500], area: [10.100, 10.550]}

# Routes and buttons are named after each neighbour's `short`. A line is worked by telephone,
# unless its `working` is automatic or semi-automatic.
neighbours:
  Westbury: {km: 4.000, short: We}
  Eastleigh: {km: 15.500, short: Ea}
lines:
  Westbury: {box: west, speed: 80}
  Eastleigh: {box: east, speed: 80, working: semi-automatic}

# Who shares a telephone, and who can ring whom.
circuits:
  - [dispatcher, west, east]
  - [dispatcher, Westbury]
  - [dispatcher, Eastleigh]
bells: [[dispatcher, west], [dispatcher, east]]

# A running track lies `between` its two fouling marks.
tracks:
  1: {use: running, speed: 80, between: [9.740, 10.260], platform: 120}
  2: {use: running, speed: 40, between: [9.740, 10.260], platform: 120}

# `works: lever` is all that a frame needs. Its locking follows from the plan.
points:
  1: {km: 9.680, seats: [west], works: lever}
  2: {km: 10.320, seats: [east], works: lever}
plan:
  - {from: Westbury, to: 1 toe}
  - {from: 1 normal, to: 2 normal, track: 1}
  - {from: 1 reverse, to: 2 reverse, track: 2}
  - {from: 2 toe, to: Eastleigh}

# Leave `light` out for a semaphore.
signals:
  PrL: {kind: distant, light: true, km: 8.750, announces: L}
  L: {kind: home, light: true, km: 9.450, line: Westbury}
  S1: {kind: starter, light: true, km: 9.740, line: Westbury, tracks: [1]}
  S2: {kind: starter, light: true, km: 9.740, line: Westbury, tracks: [2]}
  PrS: {kind: distant, light: true, km: 11.250, announces: S}
  S: {kind: home, light: true, km: 10.550, line: Eastleigh}
  L1: {kind: starter, light: true, km: 10.260, line: Eastleigh, tracks: [1]}
  L2: {kind: starter, light: true, km: 10.260, line: Eastleigh, tracks: [2]}
