format: 1
title: {en: A jammed central lock, cs: Porucha ústředního zámku}
station: tocnik
seat: dispatcher
mode: practice
start: "09:10"
briefing:
  en: >-
    If the master key sticks in the central lock, PK cannot come home. Lk stays at stop, the crossing
    behind it is cut out, and the line block is useless. Bring in the telephone block, get the goods
    train home on your order, and see every other train over that crossing safely until the keys are
    back.
  cs: >-
    Uvázne-li výsledný klíč v ústředním zámku, PK se nevrátí. Lk zůstane na Stůj, přejezd za ním je mimo
    činnost a automatické hradlo nelze použít. Zaveďte telefonické dorozumívání, dovolte vlečkovému
    vlaku odjezd a každý další vlak bezpečně převeďte přes přejezd, dokud nebudou klíče zpět.
trains:
  - number: 88551
    from: Klatovy
    to: Točník
    arrive: "09:20"
    depart: "09:45"
    length: 16
    service: lock-in
    wagons:
      - {name: Eas, from: train, to: 3}
  - {number: 7504, from: Klatovy, to: Švihov, pass: "10:05"}
  - {number: 7505, from: Švihov, to: Klatovy, pass: "10:28"}
  - {number: 7506, from: Klatovy, to: Švihov, pass: "11:30"}
faults:
  - {kind: lock, target: central, at: "09:20", until: "10:40"}
