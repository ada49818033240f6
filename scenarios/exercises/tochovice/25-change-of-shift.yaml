format: 1
title: {en: The end of the shift, cs: Konec směny}
station: tochovice
seat: dispatcher
mode: practice
start: "17:30"
briefing:
  en: >-
    The last half hour is the busiest. Control will announce an extra train, which the boxes and the
    junction must hear of. A train has wagons to pick up, and needs your consent and your keys. At six
    your relief arrives, and must learn of every fault that still stands.
  cs: >-
    Poslední půlhodina bývá nejpilnější. Dispečer ohlásí mimořádný vlak, o němž musí vědět stavědla i
    odbočka. Jeden vlak má přivěsit vozy a potřebuje váš souhlas a klíče. V šest přijde střídání a musí
    se dozvědět o každé trvající poruše.
trains:
  - number: 88544
    from: Milín
    to: Březnice
    arrive: "17:42"
    depart: "18:10"
    length: 40
    shunt: {track: 2, pick-up: 30}
  - {number: 47301, from: Březnice, to: Milín, pass: "18:35", length: 380}
vehicles:
  - {track: 2, length: 30}
changes:
  - {train: 47301, at: "17:33"}
handover: "18:00"
faults:
  - {kind: recorder, at: "17:50..17:56", until: "18:15"}
