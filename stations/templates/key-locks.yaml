# A small passing station to start from: one line, one loop and a box at each end. It works as it is.
# Change a little at a time, and run `stavedlo check`, `show` and `prove` on this file after each change.
#
#                 L ■   1 ╭────── 2 ──────╮ 2
#   Westbury ─────────────┴────── 1 ──────┴───────────── Eastleigh
#                                                ■ S
#
# Places are in kilometres, lengths in metres and speeds in km/h.
format: 1
id: my-station
name: My Station
km: 10.000  # the middle of the platform
about: A passing station with one loop.

# One dispatcher, and a signaller for each box. A seat sees trains within its `view`,
# and answers for its `area` being clear.
seats:
  dispatcher: {role: dispatcher, name: Dispatcher, km: 10.000, view: [9.200, 10.800], area: [9.900, 10.100]}
  west: {role: signaller, name: West box, km: 9.720, view: [8.500, 10.200], area: [9.500, 9.900]}
  east: {role: signaller, name: East box, km: 10.280, view: [9.800, 11.500], area: [10.100, 10.500]}

# The next stations, and the box that works our end of the line to each.
neighbours:
  Westbury: {km: 4.000}
  Eastleigh: {km: 15.500}
lines:
  Westbury: {box: west, speed: 60}
  Eastleigh: {box: east, speed: 60}

# Who shares a telephone, and who can ring whom.
circuits:
  - [dispatcher, west, east]
  - [dispatcher, Westbury]
  - [dispatcher, Eastleigh]
bells: [[dispatcher, west], [dispatcher, east]]

# A running track lies `between` its two fouling marks. Any other track has `use: siding`.
tracks:
  1: {use: running, speed: 60, between: [9.780, 10.220]}
  2: {use: running, speed: 40, between: [9.780, 10.220]}

points:
  1: {km: 9.730, seats: [west]}
  2: {km: 10.270, seats: [east]}

# Each stretch joins two ends: a neighbour, `POINTS toe`, `POINTS normal`, `POINTS reverse` or `buffer KM`.
# The routes are found from this.
plan:
  - {from: Westbury, to: 1 toe}
  - {from: 1 normal, to: 2 normal, track: 1}
  - {from: 1 reverse, to: 2 reverse, track: 2}
  - {from: 2 toe, to: Eastleigh}

# Each line needs a home signal and a starter. Each gets a lever, and a block that the dispatcher releases.
signals:
  PrL: {kind: distant, km: 8.800, line: Westbury, announces: L}
  L: {kind: home, km: 9.500, line: Westbury}
  SW: {kind: starter, km: 9.725, line: Westbury, sight: 600}
  PrS: {kind: distant, km: 11.200, line: Eastleigh, announces: S}
  S: {kind: home, km: 10.500, line: Eastleigh}
  LE: {kind: starter, km: 10.275, line: Eastleigh, sight: 600}

# A worked crossing is named by its kilometre. It reopens once a train is `past`, seen `complete`
# or `reported` past. Take the # off to add one.
# crossings:
#   10.320: {line: Eastleigh, inbound: past, outbound: past}

# A key rests in its own lock unless it says otherwise.
keys:
  1n: {rest: central-west}
  1r: {tag: triangle}
  2n: {rest: central-east}
  2r: {tag: triangle}
  home: {rest: dispatcher}
  lever-L: {rest: central-west}
  lever-SW: {rest: central-west}
  lever-S: {rest: central-east}
  lever-LE: {rest: central-east}

# A lock gives up its key only while the thing that it is `on` is in `position`, and then holds it there.
locks:
  1n: {on: points 1, position: normal, key: 1n}
  1r: {on: points 1, position: reverse, key: 1r}
  2n: {on: points 2, position: normal, key: 2n}
  2r: {on: points 2, position: reverse, key: 2r}
  # One key for both home signals' blocks, so that two trains are never let in against each other.
  plug-L: {on: block L, position: red, key: home, seats: dispatcher}
  plug-S: {on: block S, position: red, key: home, seats: dispatcher}
  lever-L: {on: lever L, key: lever-L}
  lever-SW: {on: lever SW, key: lever-SW}
  lever-S: {on: lever S, key: lever-S}
  lever-LE: {on: lever LE, key: lever-LE}

# A lever's key comes out while the lock holds the keys listed, and then traps them.
# An inner list means any one of its keys.
central-locks:
  central-west:
    seat: west
    frees:
      lever-L: [[1n, 1r], lever-SW]
      lever-SW: [[1n, 1r], lever-L]
  central-east:
    seat: east
    frees:
      lever-S: [[2n, 2r], lever-LE]
      lever-LE: [[2n, 2r], lever-S]
