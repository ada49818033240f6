format: 1
title: {en: Damaged points, cs: Poškozená výhybka}
station: ../stations/tocnik.yaml
seat: guard
mode: practice
start: "09:12"
briefing:
  en: >-
    Old points and a rusty derailer. If points on the line are damaged, protect them with a stop signal,
    tell Klatovy, and let nothing over them until the maintainer has come. A locked scotch must stand in
    for a damaged derailer. After any fault you leave only on the dispatcher's order.
  cs: >-
    Staré výhybky a zrezivělá výkolejka. Poškodí-li se výhybka v traťové koleji, kryjte ji návěstí Stůj,
    ohlaste to do Klatov a nepouštějte přes ni nic, dokud nepřijede udržující zaměstnanec. Poškozenou
    výkolejku nahradí uzamčená zarážka. Po každé poruše smíte odjet jen na příkaz výpravčího.
trains:
  - number: 88551
    from: Klatovy
    to: Točník
    arrive: "09:20"
    depart: "10:10"
    length: 16
    service: return
    wagons:
      - {name: Eas, from: train, to: 3}
  - {number: 7504, from: Klatovy, to: Švihov, pass: "10:35"}
faults:
  - {kind: points, target: Vk1}
  - {kind: points, target: 1, when: "guard: detach"}
