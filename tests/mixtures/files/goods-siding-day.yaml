station: goods-siding.yaml
trains:
  - {number: 101, from: Brod, to: Lhota, arrive: 8:20, depart: 8:28}
  - {number: 102, from: Lhota, to: Brod, arrive: 8:24, depart: 8:25}
  - {number: 801, from: Lhota, to: Brod, arrive: 9:20, depart: 9:50, length: 80, shunt: {track: 3, set-down: 30}}
  - {number: 103, from: Brod, to: Lhota, pass: 10:20}
  - {number: 104, from: Lhota, to: Brod, arrive: 10:50, depart: 10:51, track: 2}
faults:
  - {kind: signal, target: L, at: 10:00, for: 30}
  - {kind: points, target: 2, at: 10:35, for: 40}
