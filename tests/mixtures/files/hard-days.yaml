# Days at invented stations that colleagues once worked wrongly, or were wrongly charged for.
# Each is named for what must hold. A shape is that of tools/soak/stations.py.

the road stays shut for a train that has yet to reach it:
  shape: {ends: 1, tracks: 0, crossings: 2, distants: false, own_starters: true, falling: true, west: {works: lever, working: automatic, bell: false}, east: {works: lever, working: automatic, bell: false}}
  day: |
    station: invented
    start: 05:00
    trains:
      - {number: 100, from: West, to: East, pass: 05:15}
      - {number: 101, from: West, to: East, pass: 05:15, length: 300}
      - {number: 102, from: West, to: East, pass: 05:18, length: 45, kind: Os, late: 7}
    faults:
      - {kind: box-phone, target: keeper, at: 05:23:27, for: 20}
      - {kind: crossing, target: 19.100, at: 05:41:40, for: 40}

a look lasts through the walk back to the lever:
  shape: {tracks: 0, crossings: 0, distants: false, own_starters: true, siding: true, west: {works: motor, working: automatic, worked_by: dispatcher, branch: true}, east: {works: motor, working: automatic, worked_by: dispatcher, branch: true}}
  day: |
    station: invented
    start: 23:30
    trains:
      - {number: 100, from: West, to: East, pass: 23:45}
      - {number: 101, from: West, to: East, pass: 00:05, length: 45}
      - {number: 102, from: West, to: East, pass: 00:08, length: 90, kind: Os}
      - {number: 103, from: East, to: West, pass: 00:09, length: 45}
      - {number: 104, from: West, to: East, pass: 00:17, length: 300, kind: Os}
    faults:
      - {kind: line-block, target: East, at: 23:31:06, for: 40}
      - {kind: box-phone, target: keeper, at: 23:58:31, for: 40}

a look lasts through the walk back to call a train on:
  shape: {tracks: 3, crossings: 0, distants: false, own_starters: true, west: {works: motor, working: automatic, worked_by: dispatcher, light_signals: true, light_crossing: true}, east: {works: motor, working: semi-automatic, worked_by: dispatcher, light_signals: true, branch: true}}
  day: |
    station: invented
    start: 12:00
    trains:
      - {number: 100, from: West, to: East, arrive: 12:15, depart: 12:20}
      - {number: 101, from: West, to: East, pass: 12:16, length: 14, track: 2, kind: R, late: 12}
      - {number: Pn 201/202, from: East, to: West, arrive: 12:26, depart: 12:28}
      - {number: Pn 211/212, from: East, to: S-branch, arrive: 12:26, depart: 12:28}
    faults:
      - {kind: track-circuit, target: EK, at: 12:03:34, for: 90}

a dispatcher stays in the box while a train is signalled at the other end:
  shape: {crossings: 0, distants: false, own_starters: true, falling: true, west: {working: semi-automatic, worked_by: dispatcher, light_signals: true, bell: false}, east: {works: motor, working: automatic, worked_by: dispatcher, bell: false}}
  day: |
    station: invented
    start: 23:30
    trains:
      - {number: 100, from: West, to: East, arrive: 23:45, depart: 23:50}
      - {number: 101, from: East, to: West, pass: 23:46, length: 45, track: 2}
      - {number: 102, from: East, to: West, arrive: 00:06, depart: 00:07, length: 14, track: 1}
      - {number: 103, from: West, to: West, arrive: 00:09, depart: 00:17, length: 90, kind: Pn}
      - {number: 104, from: East, to: East, arrive: 00:09, depart: 00:09, length: 14, track: 1, kind: Os, late: 18}
      - {number: 105, from: East, to: West, pass: 00:12, length: 90}

a signaller does so too:
  shape: {one_box: true, crossings: 0, own_starters: true, siding: true, falling: true, west: {works: motor, working: semi-automatic, bell: false, light_crossing: true}, east: {working: automatic, bell: false, branch: true}}
  day: |
    station: invented
    start: 05:00
    trains:
      - {number: 100, from: West, to: East, arrive: 05:15, depart: 05:20}
      - {number: 101, from: West, to: East, pass: 05:23, length: 14, late: 15}
      - {number: 102, from: East, to: East, arrive: 05:28, depart: 05:31, length: 45, kind: Os}
      - {number: 103, from: West, to: East, arrive: 05:36, depart: 05:51, length: 45, track: 1}
      - {number: Pn 201/202, from: West, to: East, arrive: 05:25, depart: 05:33}
      - {number: R 211/212, from: West, to: East, arrive: 05:19, depart: 05:21}

a signaller stays to see the tail:
  shape: {tracks: 4, one_box: true, distants: false, own_starters: true, siding: true, west: {working: automatic, light_signals: true, bell: false, branch: true}, east: {working: automatic, light_signals: true, bell: false, branch: true}}
  day: |
    station: invented
    start: 12:00
    trains:
      - {number: 100, from: West, to: East, arrive: 12:15, depart: 12:20}
      - {number: 101, from: West, to: West, arrive: 12:20, depart: 12:21, length: 180, track: 1, kind: Os}
      - {number: 102, from: East, to: West, arrive: 12:32, depart: 12:32, length: 300, kind: Sv}
      - {number: 103, from: East, to: West, arrive: 12:37, depart: 12:40, length: 180, kind: R}
      - {number: 104, from: West, to: West, arrive: 12:40, depart: 12:55, length: 180, track: 1, kind: Pn, late: 23}
      - {number: Os 201/202, from: West, to: East, arrive: 12:22, depart: 12:30}

a train that stops beyond its starter is moved on:
  shape: {ends: 1, tracks: 1, one_box: true, crossings: 2, post: true, west: {working: semi-automatic, worked_by: dispatcher, light_signals: true, bell: false}, east: {working: semi-automatic, worked_by: dispatcher, light_signals: true, bell: false}}
  day: |
    station: invented
    start: 12:00
    trains:
      - {number: 100, from: West, to: West, arrive: 12:15, depart: 12:20}
      - {number: 101, from: West, to: West, arrive: 12:15, depart: 12:30, length: 14, track: 1, late: 15}
    faults:
      - {kind: crossing, target: 19.550, at: 12:29:55, for: 90}
      - {kind: line-block, target: West, at: 12:01:58, for: 10}
      - {kind: signal, target: XW, at: 12:39:06, for: 2}

an order is carried through after an overrun:
  shape: {tracks: 3, crossings: 0, own_starters: true, west: {working: semi-automatic, light_signals: true}, east: {works: motor, working: semi-automatic, worked_by: panel, bell: false, light_crossing: true, branch: true}}
  day: |
    station: invented
    start: 05:00
    trains:
      - {number: 100, from: West, to: East, arrive: 05:15, depart: 05:20}
      - {number: 101, from: S-branch, to: West, arrive: 05:27, depart: 05:35, length: 90, kind: R, late: 9}
      - {number: Os 201/202, from: S-branch, to: East, arrive: 05:19, depart: 05:27}
    faults:
      - {kind: no-contact, target: East, at: 05:28:00, for: 10}
      - {kind: box-phone, target: dispatcher, at: 05:45:59, for: 10}
      - {kind: lock, target: lever-XW2, at: 05:15:22, for: 90}

barriers stay down when the section beyond a post is freed:
  shape: {ends: 1, tracks: 3, crossings: 2, post: true, falling: true, west: {works: motor, worked_by: dispatcher, bell: false, light_crossing: true, branch: true}, east: {working: automatic, worked_by: dispatcher, bell: false}}
  day: |
    station: invented
    start: 23:30
    trains:
      - {number: 100, from: West, to: West, arrive: 23:45, depart: 23:50}
      - {number: 101, from: West, to: West, arrive: 23:50, depart: 23:51, length: 180, track: 1, kind: Os, late: 13}
      - {number: 102, from: West, to: West, arrive: 23:50, depart: 23:51, length: 45, track: 2}
      - {number: 103, from: West, to: West, arrive: 00:02, depart: 00:05, length: 90, kind: Os, late: 1}
      - {number: Sv 201/202, from: West, to: West, arrive: 23:50, depart: 23:58}
      - {number: Pn 211/212, from: West, to: West, arrive: 23:54, depart: 01:04}
    faults:
      - {kind: line-phone, target: West, at: 00:08:08, for: 5}
      - {kind: crossing, target: 21.600, at: 00:09:25, for: 2}

the near road is opened before the walk to the far one:
  shape: {tracks: 1, one_box: true, crossings: 2, own_starters: true, post: true, west: {works: lever, working: automatic, worked_by: dispatcher, light_crossing: true}, east: {works: lever, working: automatic, worked_by: dispatcher, light_crossing: true}}
  day: |
    station: invented
    start: 23:30
    trains:
      - {number: 100, from: West, to: East, arrive: 23:45, depart: 23:50}
      - {number: 101, from: East, to: West, pass: 23:46, length: 14, late: 4}
      - {number: 102, from: West, to: East, pass: 23:58, length: 180, kind: R}
      - {number: 103, from: East, to: East, arrive: 00:03, depart: 00:06, length: 90, track: 1}
      - {number: 104, from: West, to: East, arrive: 00:04, depart: 00:05, length: 45, track: 1}
      - {number: R 201/202, from: West, to: West, arrive: 23:47, depart: 02:17}
    faults:
      - {kind: no-contact, target: East, at: 23:30:58, for: 40}

a train gives way to another at the same end:
  shape: {crossings: 0, own_starters: true, siding: true, post: true, west: {works: motor, worked_by: panel, light_signals: true, bell: false, light_crossing: true, branch: true}, east: {works: motor, working: automatic, worked_by: panel, light_signals: true, bell: false}}
  day: |
    station: invented
    start: 05:00
    trains:
      - {number: 100, from: West, to: N-branch, arrive: 05:15, depart: 05:20}
      - {number: 101, from: N-branch, to: East, pass: 05:15, length: 300, kind: Os}
      - {number: 102, from: West, to: East, arrive: 05:16, depart: 05:17, length: 14, track: 2}
      - {number: 103, from: West, to: West, arrive: 05:19, depart: 05:34, length: 90, track: 1, kind: Sv}
      - {number: 104, from: West, to: West, arrive: 05:39, depart: 05:40, length: 14, kind: Pn, late: 21}
      - {number: 105, from: East, to: East, arrive: 05:51, depart: 05:59, length: 300, track: 2}
      - {number: Pn 201/202, from: West, to: East, arrive: 05:19, depart: 05:27}

a train is not started while its box is empty:
  shape: {crossings: 0, own_starters: true, post: true, west: {working: semi-automatic, bell: false}, east: {working: semi-automatic, bell: false}}
  day: |
    station: invented
    start: 12:00
    trains:
      - {number: 100, from: West, to: East, arrive: 12:15, depart: 12:20}
      - {number: 101, from: East, to: West, arrive: 12:27, depart: 12:42, length: 14, track: 1, kind: Pn}
      - {number: Os 201/202, from: West, to: East, arrive: 12:20, depart: 12:22}
    faults:
      - {kind: box-phone, target: dispatcher, at: 12:05:23, for: 40}
      - {kind: block-instrument, target: XE2, at: 12:29:11, for: 40}
      - {kind: points, target: W1, at: 12:45:01, for: 2}

the road is shut before the walk out to give a hand signal:
  shape: {tracks: 4, one_box: true, crossings: 2, own_starters: true, west: {works: motor, bell: false}, east: {works: motor, bell: false}}
  day: |
    station: invented
    start: 12:00
    trains:
      - {number: 100, from: West, to: East, arrive: 12:15, depart: 12:20}
      - {number: 101, from: East, to: East, arrive: 12:27, depart: 12:35, length: 180, kind: Pn}
      - {number: 102, from: West, to: East, pass: 12:28, length: 45, track: 2}
      - {number: Os 201/202, from: West, to: West, arrive: 12:40, depart: 15:10}
    faults:
      - {kind: block-instrument, target: W, at: 12:08:53, for: 90}

hand points are set while the line block is out:
  shape: {ends: 1, tracks: 4, crossings: 0, distants: false, own_starters: true, siding: true, falling: true, west: {working: automatic, branch: true}, east: {working: automatic, branch: true}}
  day: |
    station: invented
    start: 05:00
    trains:
      - {number: 100, from: West, to: West, arrive: 05:15, depart: 05:20}
      - {number: 101, from: West, to: West, arrive: 05:16, depart: 05:17, length: 300, kind: Pn, late: 12}
      - {number: 102, from: West, to: West, arrive: 05:24, depart: 05:27, length: 300, track: 2}
      - {number: 103, from: West, to: West, arrive: 05:24, depart: 05:32, length: 300, track: 3, kind: R}
    faults:
      - {kind: no-contact, target: West, at: 05:23:11, for: 2}
      - {kind: closure, target: 3, at: 05:07:28, for: 40}
      - {kind: line-block, target: West, at: 05:37:58, for: 40}

no barriers are wound while a tail is to be seen:
  shape: {tracks: 4, one_box: true, crossings: 2, distants: false, siding: true, falling: true, west: {works: lever, light_crossing: true}, east: {works: lever, light_signals: true, light_crossing: true}}
  day: |
    station: invented
    start: 23:30
    trains:
      - {number: 100, from: West, to: East, arrive: 23:45, depart: 23:50}
      - {number: 101, from: West, to: East, arrive: 23:45, depart: 23:48, length: 45, track: 2}
      - {number: 102, from: East, to: West, pass: 23:53, length: 90, track: 4}
      - {number: 103, from: East, to: East, arrive: 00:13, depart: 00:16, length: 14, kind: R}
      - {number: Sv 201/202, from: East, to: West, arrive: 23:48, depart: 00:58}
      - {number: Sv 211/212, from: West, to: West, arrive: 00:01, depart: 00:03}
    faults:
      - {kind: track-circuit, target: road-East, at: 00:15:29, for: 20}
      - {kind: block-instrument, target: W, at: 23:37:15, for: 10}
      - {kind: track-circuit, target: road-East, at: 23:34:30, for: 2}

a train that overruns its starter keeps its order:
  shape: {tracks: 3, crossings: 0, siding: true, west: {working: automatic, light_signals: true, bell: false, light_crossing: true}, east: {works: motor, working: automatic, light_signals: true}}
  day: |
    station: invented
    start: 05:00
    trains:
      - {number: 100, from: West, to: East, arrive: 05:15, depart: 05:20}
      - {number: Pn 201/202, from: East, to: East, arrive: 05:39, depart: 05:47}
      - {number: Sv 211/212, from: West, to: West, arrive: 05:33, depart: 05:41}
    faults:
      - {kind: no-contact, target: West, at: 05:41:40, for: 2}
      - {kind: lock, target: lever-XW, at: 05:09:06, for: 20}
      - {kind: signal, target: W, at: 05:18:10, for: 20}

a train that is accepted onward is still expected:
  shape: {tracks: 3, crossings: 2, distants: false, siding: true, post: true, falling: true, west: {works: lever, worked_by: dispatcher}, east: {works: lever, worked_by: dispatcher}}
  day: |
    station: invented
    start: 23:30
    trains:
      - {number: 100, from: West, to: East, arrive: 23:45, depart: 23:50}
      - {number: 101, from: West, to: East, pass: 23:50, length: 180, kind: Os}
      - {number: 102, from: East, to: West, arrive: 00:02, depart: 00:03, length: 45, track: 1}
      - {number: 103, from: East, to: West, pass: 00:02, length: 45, kind: Pn, late: 4}
    faults:
      - {kind: power, at: 00:08:53, for: 10}
      - {kind: closure, target: 3, at: 23:53:23, for: 40}

the keys of far points are carried together:
  shape: {ends: 1, tracks: 4, own_starters: true, falling: true, west: {working: automatic, worked_by: dispatcher, light_signals: true, bell: false}, east: {works: motor, light_signals: true, bell: false, light_crossing: true}}
  day: |
    station: invented
    start: 23:30
    trains:
      - {number: 100, from: West, to: West, arrive: 23:45, depart: 23:50}
      - {number: 101, from: West, to: West, arrive: 23:50, depart: 23:51, length: 45, track: 3}
      - {number: 102, from: West, to: West, arrive: 23:51, depart: 23:59, length: 90, kind: R, late: 21}
      - {number: 103, from: West, to: West, arrive: 23:59, depart: 23:59, length: 45, track: 1, kind: Pn}
      - {number: 104, from: West, to: West, arrive: 00:19, depart: 00:20, length: 45, track: 4, kind: R}
    faults:

one train's signal is not put back for the next one's route:
  shape: {tracks: 4, one_box: true, crossings: 2, distants: false, own_starters: true, post: true, west: {working: semi-automatic, bell: false}, east: {working: semi-automatic, bell: false}}
  day: |
    station: invented
    start: 23:30
    trains:
      - {number: 100, from: West, to: East, arrive: 23:45, depart: 23:50}
      - {number: Sv 201/202, from: East, to: East, arrive: 23:56, depart: 01:06}
      - {number: Os 211/212, from: West, to: East, arrive: 23:46, depart: 23:48}
    faults:

a through train is let in before one that it shuts out:
  shape: {crossings: 0, distants: false, own_starters: true, siding: true, falling: true, west: {works: motor, working: semi-automatic, worked_by: panel, light_signals: true, bell: false, branch: true}, east: {works: motor, working: semi-automatic, worked_by: panel, light_signals: true, bell: false, branch: true}}
  day: |
    station: invented
    start: 05:00
    trains:
      - {number: 100, from: West, to: N-branch, arrive: 05:15, depart: 05:20}
      - {number: 101, from: S-branch, to: N-branch, pass: 05:20, length: 180, track: 2}
      - {number: 102, from: N-branch, to: East, pass: 05:40, length: 90, track: 2, kind: Os}
      - {number: 103, from: East, to: West, pass: 05:40, length: 300, kind: Os}
      - {number: 104, from: N-branch, to: S-branch, pass: 06:00, length: 45, kind: Os}
      - {number: 105, from: N-branch, to: N-branch, arrive: 06:01, depart: 06:04, length: 45}
      - {number: Os 201/202, from: East, to: S-branch, arrive: 05:35, depart: 05:37}
      - {number: R 211/212, from: S-branch, to: West, arrive: 05:33, depart: 08:03}
    faults:
      - {kind: tail-missing, target: 211, at: 05:07:39, for: 40}
      - {kind: box-phone, target: dispatcher, at: 05:22:00, for: 40}
      - {kind: line-phone, target: S-branch, at: 05:10:33, for: 20}

two rings are given for each signal:
  shape: {tracks: 4, one_box: true, crossings: 0, distants: false, post: true, falling: true, west: {works: motor, working: semi-automatic, light_signals: true}, east: {works: motor, working: semi-automatic, light_signals: true}}
  day: |
    station: invented
    start: 12:00
    trains:
      - {number: 100, from: West, to: East, arrive: 12:15, depart: 12:20}
      - {number: 101, from: West, to: East, arrive: 12:15, depart: 12:15, length: 300, kind: R}
      - {number: Os 201/202, from: East, to: West, arrive: 12:27, depart: 12:29}
    faults:
