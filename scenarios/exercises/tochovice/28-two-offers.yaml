format: 1
title: {en: "Two dispatchers, two trains", cs: "Dva výpravčí, dva vlaky"}
station: tochovice
seat: dispatcher
mode: practice
start: "20:00"
books: false
briefing:
  en: >-
    Head-on collisions on single lines have come of this: two dispatchers, each thinking of their own
    train, each hearing what they expected to hear. Tonight a neighbour will lose track. Before you
    accept anything, ask yourself who has the line. And listen to every read-back.
  cs: >-
    Z tohoto vznikaly čelní srážky na jednokolejkách: dva výpravčí, každý myslí na svůj vlak a každý
    slyší, co slyšet čekal. Dnes večer ztratí soused přehled. Než cokoli přijmete, zeptejte se sami
    sebe, komu patří trať. A poslouchejte každé opakování.
trains:
  - {number: 7917, to: Milín, depart: "20:08", track: 1}
  - {number: 7918, from: Milín, to: Březnice, arrive: "20:28", depart: "20:29", track: 1}
mistakes:
  - {kind: offer-line-busy, train: 7918}
  - {kind: wrong-read-back, train: 7918}
