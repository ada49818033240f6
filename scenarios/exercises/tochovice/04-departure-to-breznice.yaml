format: 1
title: {en: Departure to Březnice, cs: Odjezd do Březnice}
station: tochovice
seat: st2
mode: lesson
start: "08:00"
books: false
briefing:
  en: >-
    A train stands on track 3. Set points 10 for it, shut both roads and clear the starting signal.
    You cannot see the train pass the far crossing, so that road stays shut until the dispatcher
    tells you that it has.
  cs: >-
    Na 3. koleji stojí vlak. Přestavte pro něj výhybku 10, uzavřete oba přejezdy a postavte odjezdové
    návěstidlo. Vzdálený přejezd otevřete, až když vám výpravčí ohlásí, že jej vlak minul.
trains:
  - {number: 7906, to: Březnice, depart: "08:06", track: 3}
