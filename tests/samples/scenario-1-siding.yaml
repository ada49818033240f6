format: 1
station: station-1-siding.yaml
seat: guard
start: 09:00
trains:
  - number: 1
    from: Klatovy
    to: Točník
    arrive: 09:20
    depart: 10:30
    service: return
    wagons:
      - {name: A, to: ACHP, length: 20}
      - {name: B, from: 3, to: train}
  - {number: 2, from: Švihov, to: Klatovy, arrive: 10:50, depart: 10:51}
faults:
  - {kind: line-block, at: 10:40}
