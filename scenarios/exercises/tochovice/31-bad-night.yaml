format: 1
title: {en: A bad night, cs: Zlá noc}
station: tochovice
seat: dispatcher
mode: exam
start: "22:30"
briefing:
  en: >-
    A night shift, with the books. Several things will fail, and which and when differs at each sitting.
    Keep the trains safe first, and moving second.
  cs: >-
    Noční směna i s dokumentací. Několik věcí se porouchá, a které a kdy, to je pokaždé jiné. Vlaky mají
    být především v bezpečí, teprve potom v pohybu.
trains:
  - {number: 7920, from: Milín, to: Březnice, arrive: "22:48", depart: "22:58", track: 3, late: 0..6}
  - {number: 7921, from: Březnice, to: Milín, arrive: "22:54", depart: "22:56", track: 1}
  - {number: 66590, from: Milín, to: Březnice, pass: "23:45", length: 480, late: 0..20}
  - {number: 66591, from: Březnice, to: Milín, arrive: "00:40", depart: "00:50", track: 3, length: 390}
  - {number: 47302, from: Milín, to: Březnice, pass: "01:35", length: 300, late: 0..10}
faults:
  - {kind: signal, target: [ML, S, SM, L1-3], at: "22:30..22:45", for: 25..40}
  - {kind: line-phone, target: [Milín, Březnice], at: "23:10..23:35", for: 30..50}
  - {kind: power, at: "23:50..00:20", for: 40..60}
  - {kind: block-instrument, target: [ML, L1-3], when: 66591 passes S, for: 60..80}
