format: 1
title: {en: Only the bell, cs: Jen zvonek}
station: predni-porici
seat: keeper
mode: practice
start: "11:00"
books: false
briefing:
  en: >-
    Your telephones will die, while the two stations can still talk. Exchange four rings to prove the
    bell. The first train stops to hand you an order. After that there are no clear-backs: trains run
    from station to station, and you obey the instrument.
  cs: >-
    Přestanou vám fungovat telefony, obě stanice se však dorozumí. Vyměňte si čtyři zazvonění na důkaz,
    že zvonek jde. První vlak zastaví a předá vám rozkaz. Potom se odhlášky nedávají: vlaky jezdí v
    mezistaničním oddílu a vy se řídíte přístrojem.
trains:
  - {number: 7909, from: Březnice, to: Tochovice, pass: "11:10"}
  - {number: 7908, from: Tochovice, to: Březnice, pass: "11:24"}
faults:
  - {kind: box-phone, target: keeper, at: "11:00", until: "11:30"}
