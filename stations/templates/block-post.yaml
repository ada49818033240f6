# A block post that divides the line between two stations, and works one crossing. It works as it is.
# Change a little at a time, and run `stavedlo check`, `show` and `prove` on this file after each change.
#
#                 Lo ■
#   Westbury ───────────────╳─────────────── Eastleigh
#                                 ■ So
#
# Places are in kilometres, lengths in metres and speeds in km/h.
format: 1
id: my-post
name: My Post
km: 10.000
about: A block post with barriers.

# A seat of role `keeper` makes the place a post. The stations agree each train with each other.
seats:
  keeper: {role: keeper, name: Keeper, km: 10.000, view: [8.800, 11.200], area: [9.850, 10.150]}

# The post answers to the station of its first line, which ends its faults.
neighbours:
  Westbury: {km: 4.000}
  Eastleigh: {km: 15.500}
lines:
  Westbury: {speed: 70}
  Eastleigh: {speed: 70}
circuits:
  - [Westbury, keeper, Eastleigh]

tracks:
  1: {use: running, speed: 70}
plan:
  - {from: Westbury, to: Eastleigh, track: 1}

# Each signal's `line` is the one that its trains come from.
signals:
  PrLo: {kind: distant, km: 9.150, announces: Lo}
  Lo: {kind: home, km: 9.850, line: Westbury, clear-when: barrier 10.020 down}
  PrSo: {kind: distant, km: 10.850, announces: So}
  So: {kind: home, km: 10.150, line: Eastleigh, clear-when: barrier 10.020 down}

# `clear-when` ties the signals to these barriers. Without it, `prove` asks for an entry under `gaps`.
crossings:
  10.020: {line: Eastleigh, inbound: past, outbound: past}
