format: 1
title: {en: A day of goods trains, cs: Den s vlečkovými vlaky}
station: tocnik
seat: dispatcher
mode: exam
start: "05:45"
briefing:
  en: >-
    Two goods trains among the passenger service, and no hints. Something will fail, and not the same
    thing each time. The timetable is invented.
  cs: >-
    Dva vlečkové vlaky mezi osobními a žádná nápověda. Něco se porouchá, a pokaždé něco jiného. Jízdní
    řád je smyšlený.
trains:
  - {number: 7500, from: Klatovy, to: Švihov, pass: "06:00"}
  - {number: 7501, from: Švihov, to: Klatovy, pass: "06:20"}
  - number: 88551
    from: Klatovy
    to: Točník
    arrive: "06:40"
    depart: "07:55"
    length: 16
    service: lock-in
    wagons:
      - {name: Eas, from: train, to: 3}
      - {name: Zas, from: train, to: ACHP}
  - {number: 7502, from: Klatovy, to: Švihov, pass: "07:10"}
  - {number: 7503, from: Švihov, to: Klatovy, pass: "07:30"}
  - {number: 761, from: Švihov, to: Klatovy, pass: "08:15"}
  - number: 88553
    from: Klatovy
    to: Točník
    arrive: "08:40"
    depart: "09:10"
    length: 16
    service: return
    wagons:
      - {name: Eas, from: 3, to: train}
  - {number: 7504, from: Klatovy, to: Švihov, pass: "09:30"}
faults:
  - {kind: signal, target: [So, Lo, Lk], at: "06:50..07:05", for: 30..40}
  - {kind: crossing, target: [52.373, 53.803], at: "07:55..08:05", for: 20..40}
