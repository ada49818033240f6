format: 1
title: {en: "No contact: following trains", cs: "Nemožné dorozumění: následné vlaky"}
station: tochovice
seat: all
mode: practice
start: "07:00"
books: false
briefing:
  en: >-
    A storm has brought down the wires to Březnice, and you hold every seat. Two trains wait for the
    permit. They leave ten minutes apart, and no clear-back will come: St 2 must walk out and see the
    crossing clear before it opens the road.
  cs: >-
    Bouře strhla vedení do Březnice a vy sloužíte na všech místech. Na povolenku čekají dva vlaky.
    Odjedou deset minut po sobě a odhláška nepřijde: St 2 musí dojít k přejezdu a přesvědčit se, že je
    volný, než ho otevře.
trains:
  - {number: 7902, to: Březnice, depart: "07:10", track: 1}
  - {number: 88542, to: Březnice, depart: "07:15", track: 3, length: 180}
faults:
  - {kind: no-contact, target: Březnice, at: "07:00", until: "08:20"}
