format: 1
title: {en: The frame answers to nobody, cs: Přístroj nikoho neposlouchá}
station: predni-porici
seat: keeper
mode: practice
start: "12:00"
books: false
briefing:
  en: >-
    The link to Březnice's instrument will fail, and a keeper may not pass trains unchecked. Report it,
    and wait for the dispatcher who is sent out. Once you have handed over, you play that dispatcher:
    set and bolt the points, see that the section is free, and call each train on.
  cs: >-
    Selže závislost na řídicím přístroji v Březnici a dozorce nesmí pouštět vlaky bez kontroly. Ohlaste
    to a počkejte na výpravčího, kterého vám pošlou. Po odevzdávce hrajete jeho: postavte a zazávorujte
    výhybky, ověřte volnost oddílu a každý vlak přivolejte.
trains:
  - {number: 1244, from: Tochovice, to: Březnice, pass: "12:14", length: 120}
  - {number: 17946, from: Březnice, to: Rožmitál, pass: "12:28", length: 14}
faults:
  - {kind: dependence, at: "12:01", until: "12:36"}
