# Every key of format 1. Never edit this file: later releases must still open it.
format: 1
title: {en: Night shift, cs: Noční směna}
briefing: One train of every kind.
station: station-1.yaml
seat: st2
mode: exam
start: 23:40
pass-mark: 80
trains:
  - {number: Os 11, to: Březnice, depart: 23:50, track: 1}
  - {number: 12, from: Milín, to: Březnice, pass: 24:00, length: 400 m, late: 20 min}
  - {number: 13, from: Březnice, to: Milín, arrive: 0:50, depart: 0:52:30, track: 3}
  - {number: 14, from: Milín, to: Milín, arrive: 1:30, depart: 1:40}
  - {number: 15, from: Březnice, arrive: 0:30, day: 1}
faults: []
