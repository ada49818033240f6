format: 1
station: hradec-kralove
seat: st2
start: 09:00
trains:
  - {number: 1, from: Slezské Předměstí, to: Praskačka, arrive: 09:10, depart: 09:14, track: 8, via: 2b, electric: yes}
  - {number: 2, from: depot, to: Všestary, depart: 09:20}
  - {number: 3, from: Opatovice, to: Opatovice, arrive: 09:25, depart: 09:35, track: 4a, engine: yes}
  - {number: 4, from: Předměřice, arrive: 09:40, track: 17, via: x1, length: 300}
faults:
  - {kind: register, at: 09:01, for: 10}
  - {kind: track-circuit, target: V52, at: 09:02, for: 15}
  - {kind: crossing-stuck, target: 2.708, at: 09:30, for: 10}
  - {kind: overhead, target: 3, at: 09:30}
escorts: [09:16]
