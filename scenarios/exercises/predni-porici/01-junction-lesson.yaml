format: 1
title: {en: A train over the junction, cs: Vlak přes odbočku}
station: predni-porici
seat: keeper
mode: lesson
start: "06:00"
books: false
briefing:
  en: >-
    You work a junction in the fields, alone, but never on your own say. The dispatcher at Březnice
    commands each route through the instrument on your left. You bolt the points, pull the route lever,
    lock it, and only then clear the signal. The train itself frees everything again. Press h for each
    step, and Enter to do it.
  cs: >-
    Sloužíte sami na odbočce v polích, ale nikdy z vlastní vůle. Každou cestu vám přístrojem po levé
    ruce nařídí výpravčí z Březnice. Zazávorujete výhybku, přeložíte páku cesty, uzavřete závěr a teprve
    pak postavíte návěstidlo. Vše zase uvolní sám vlak. Klávesa h ukáže krok, Enter ho provede.
trains:
  - {number: 7902, from: Tochovice, to: Březnice, pass: "06:08"}
