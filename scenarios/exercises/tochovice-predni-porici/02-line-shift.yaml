format: 1
title: {en: An afternoon on the line, cs: Odpoledne na trati}
station: [tochovice, predni-porici]
seat: keeper
mode: practice
start: "14:00"
briefing:
  en: >-
    A shift for a crew: each takes a seat at Tochovice or at the junction, and colleagues fill the
    rest. Two trains cross at Tochovice, a goods train follows one of them a section behind, and the
    Rožmitál railcar must be fitted in between. Something will fail at each place. Whatever you are
    slow to say, someone else is waiting to hear.
  cs: >-
    Směna pro celou partu: každý si vezme místo v Tochovicích nebo na odbočce, ostatní obsadí kolegové.
    Dva vlaky se křižují v Tochovicích, za jedním z nich jede o oddíl zpět nákladní a mezi ně se musí vejít
    rožmitálský motorák. Na každém místě se něco porouchá. Na každé slovo, se kterým otálíte, někdo čeká.
trains:
  - {number: 7911, from: Březnice, to: Milín, arrive: "14:14", depart: "14:17", track: 3}
  - {number: 7912, from: Milín, to: Březnice, arrive: "14:16", depart: "14:17", track: 1}
  - {number: 88540, from: Milín, to: Březnice, pass: "14:28", length: 320}
  - {number: 27914, from: Rožmitál, to: Březnice, pass: "14:40", length: 14}
  - {number: 1247, from: Březnice, to: Milín, pass: "14:56", length: 110}
faults:
  - {kind: signal, place: predni-porici, target: RL, at: "14:33", until: "14:48"}
  - {kind: line-phone, target: Březnice, at: "14:44", until: "15:00"}
