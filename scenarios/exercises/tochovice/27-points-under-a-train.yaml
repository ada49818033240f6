format: 1
title: {en: Points with nothing to hold them, cs: "Výhybka, kterou nic nedrží"}
station: tochovice
seat: st2
mode: practice
start: "06:30"
books: false
briefing:
  en: >-
    When equipment fails, the locks that protect you go with it. Trains have been derailed by someone
    who, hurrying to set the next route, threw the points with the last wagons still on them. Today your
    signal and your points both fail, and another train is waiting. See the tail first.
  cs: >-
    S poruchou zařízení mizí i závislosti, které vás chrání. Vlaky už vykolejily proto, že někdo spěchal
    s další cestou a přestavil výhybku pod posledními vozy. Dnes vám selže návěstidlo i výhybka a další
    vlak čeká. Nejdřív uvidět konec vlaku.
trains:
  - {number: 66583, from: Březnice, to: Milín, arrive: "06:43", depart: "07:10", track: 3, length: 560}
  - {number: 7902, to: Březnice, depart: "06:46", track: 1}
faults:
  - {kind: points, target: 10, at: "06:30", until: "07:12"}
  - {kind: signal, target: S, at: "06:30", until: "07:08"}
