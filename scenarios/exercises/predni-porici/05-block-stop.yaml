format: 1
title: {en: The block stop stays black, cs: Zarážka zůstala černá}
station: predni-porici
seat: keeper
mode: practice
start: "10:00"
books: false
briefing:
  en: >-
    The signal block goes back only after a train has freed its block stop. Today one will stick, and
    then a light trolley will come that the insulated rail cannot feel. It stops at your signal and
    waits for your word. Each time, say that the train is complete, and Březnice frees the stop under
    seal.
  cs: >-
    Návěstní hradlo lze uzavřít, až když vlak vybaví zarážku. Dnes jedna uvázne a pak přijede lehký
    vozík, který izolovaná kolejnice nepozná. Zastaví u vašeho návěstidla a čeká na pokyn. Pokaždé
    ohlaste, že je vlak celý, a Březnice zarážku nouzově vybaví.
trains:
  - {number: 7906, from: Tochovice, to: Březnice, pass: "10:08"}
  - {number: 52400, from: Březnice, to: Tochovice, pass: "10:22", length: 10, unmarked: true}
faults:
  - {kind: block-stop, target: TL, until: "10:15"}
