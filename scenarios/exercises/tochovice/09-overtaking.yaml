format: 1
title: {en: The express overtakes, cs: Předjíždění rychlíkem}
station: tochovice
seat: st2
mode: practice
start: "13:00"
books: false
briefing:
  en: >-
    A long goods train waits on track 3 while the express passes on track 1. One starting signal
    serves both tracks, and the block does not show which is meant. Listen to each order.
  cs: >-
    Dlouhý nákladní vlak čeká na 3. koleji, než po 1. koleji projede rychlík. Odjezdové návěstidlo je
    pro obě koleje společné a hradlo kolej neukazuje. Poslouchejte každý příkaz.
trains:
  - {number: 66581, from: Březnice, to: Milín, arrive: "13:13", depart: "13:38", track: 3, length: 420}
  - {number: 1246, from: Březnice, to: Milín, pass: "13:27", track: 1, length: 120}
