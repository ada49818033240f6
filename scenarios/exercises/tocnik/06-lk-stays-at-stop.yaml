format: 1
title: {en: Lk stays at stop, cs: Lk zůstává na Stůj}
station: tocnik
seat: dispatcher
mode: practice
start: "09:10"
briefing:
  en: >-
    Signal Lk protects the crossing at km 52.373. If it will not clear, close the crossing by hand and
    give the driver a written order to pass it. Open the road again behind the train. If the crossing
    itself fails, drivers need order Op instead.
  cs: >-
    Návěstidlo Lk kryje přejezd v km 52,373. Nezmění-li se na Volno, přejezd nouzově uzavřete a
    strojvedoucího zpravte písemným rozkazem. Za vlakem přejezd zase otevřete. Porouchá-li se sám
    přejezd, potřebují strojvedoucí rozkaz Op.
trains:
  - number: 88551
    from: Klatovy
    to: Točník
    arrive: "09:20"
    depart: "09:42"
    length: 16
    service: return
    wagons:
      - {name: Eas, from: train, to: 3}
  - {number: 7505, from: Švihov, to: Klatovy, pass: "10:02"}
  - {number: 7506, from: Klatovy, to: Švihov, pass: "10:25"}
faults:
  - {kind: signal, target: Lk, at: "09:30", until: "10:40"}
  - {kind: crossing, target: 52.373, at: "09:55", until: "10:40"}
