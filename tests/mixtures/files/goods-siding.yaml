id: sklad
name: Sklad
kind: station
km: 12.000
seats:
  operator: {role: panel, name: Operator, km: 12.000, view: [11.200, 12.800], area: [11.500, 12.500]}
  shunter: {role: shunter, name: Shunter, km: 12.060, view: [11.600, 12.500]}
neighbours:
  Brod: {km: 6.000}
  Lhota: {km: 17.500}
lines:
  Brod: {speed: 80, working: automatic}
  Lhota: {speed: 80, working: semi-automatic}
circuits: [[operator, Brod], [operator, Lhota]]
tracks:
  1: {use: running, speed: 60, between: [11.780, 12.220]}
  2: {use: running, speed: 40, between: [11.780, 12.220]}
  3: {use: siding, speed: 10}
points:
  1: {km: 11.730, seats: [operator], works: motor}
  2: {km: 12.270, seats: [operator], works: motor}
  3: {km: 12.050, seats: [operator, shunter]}
derailers:
  Vk1: {km: 12.095, track: 3, seats: [operator, shunter]}
plan:
  - {from: Brod, to: 1 toe}
  - {from: 1 normal, to: 3 toe, track: 1}
  - {from: 3 normal, to: 2 normal, track: 1}
  - {from: 1 reverse, to: 2 reverse, track: 2}
  - {from: 2 toe, to: Lhota}
  - {from: 3 reverse, to: buffer 12.230, track: 3}
signals:
  PrL: {kind: distant, km: 10.800, announces: L}
  L: {kind: home, km: 11.500, line: Brod}
  S1: {kind: starter, km: 11.780, faces: down, tracks: [1]}
  S2: {kind: starter, km: 11.780, faces: down, tracks: [2]}
  PrS: {kind: distant, km: 13.200, announces: S}
  S: {kind: home, km: 12.500, line: Lhota}
  L1: {kind: starter, km: 12.220, faces: up, tracks: [1]}
  L2: {kind: starter, km: 12.220, faces: up, tracks: [2]}
keys:
  3: {rest: Vk1}
  Vk1/3: {rest: operator}
locks:
  3: {on: points 3, key: 3}
  Vk1: {on: derailer Vk1, key: Vk1/3, takes: 3}
