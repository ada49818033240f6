format: 1
title: {en: Which train was that?, cs: Který vlak to byl?}
station: tochovice
seat: dispatcher
mode: practice
start: "15:30"
briefing:
  en: >-
    When trains run late and out of order, one is easily taken for another. A dispatcher who saw some
    train arrive, and believed it to be the one awaited, has sent a train straight into the real one.
    Two trains from Březnice look alike today. Go by their numbers, never by the clock.
  cs: >-
    Když vlaky jedou pozdě a v jiném pořadí, snadno se jeden zamění za druhý. Výpravčí, který viděl
    dojet nějaký vlak a měl ho za ten očekávaný, už poslal vlak přímo proti tomu pravému. Dva vlaky od
    Březnice si jsou dnes podobné. Řiďte se čísly, nikdy hodinami.
trains:
  - {number: 7911, from: Březnice, to: Milín, arrive: "15:42", depart: "15:43", track: 1, late: 14..16}
  - {number: 17911, from: Březnice, to: Milín, arrive: "15:50", depart: "15:51", track: 1}
  - {number: 7912, to: Březnice, depart: "15:53", track: 3}
