format: 1
title: {en: The forgotten train, cs: Zapomenutý vlak}
station: tochovice
seat: st1
mode: practice
start: "22:00"
books: false
briefing:
  en: >-
    Some of the worst accidents began like this: a train had stood so long that nobody saw it any more,
    and a tired dispatcher ordered the next one onto its track. No lock here can tell. Look before every
    report, and refuse an order that is wrong, whoever gives it.
  cs: >-
    Nejedna těžká nehoda začala takto: vlak stál tak dlouho, že ho už nikdo nevnímal, a unavený výpravčí
    nařídil další vlak na jeho kolej. Žádný zámek to tu nepozná. Před každým hlášením se dívejte a
    chybný příkaz odmítněte, ať ho dal kdokoli.
trains:
  - {number: 66584, to: Březnice, depart: "22:30", track: 1, length: 520}
  - {number: 7918, from: Milín, to: Březnice, arrive: "22:12", depart: "22:14", track: 3}
mistakes:
  - {kind: wrong-track, train: 7918}
