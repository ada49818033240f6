format: 1
title: {en: A power cut at dusk, cs: Výpadek proudu za soumraku}
station: tochovice
seat: st1
mode: practice
start: "19:00"
books: false
briefing:
  en: >-
    At night a driver reads a semaphore by its lamp, and a dark signal cannot be seen at all. When the
    dispatcher announces that the power is off, take the paraffin lamps out to your signals before you
    report a route.
  cs: >-
    V noci čte strojvedoucí mechanické návěstidlo podle svítilny a zhaslé návěstidlo nevidí vůbec. Až
    výpravčí ohlásí výpadek proudu, odneste na svá návěstidla petrolejové svítilny dřív, než ohlásíte
    cestu.
trains:
  - {number: 7916, from: Milín, to: Březnice, arrive: "19:18", depart: "19:19", track: 1}
faults:
  - {kind: power, at: "19:01..19:03", until: "19:26"}
