format: 1
title: {en: "Arrival from Březnice: the locked road", cs: "Vjezd od Březnice: zamčený přejezd"}
station: tochovice
seat: st2
mode: lesson
start: "07:10"
books: false
briefing:
  en: >-
    At the other end of the station, the road beside the box is part of the locking. Lowering its
    barriers frees key K1, which you exchange for K2, and the central lock wants K2 before it lets a
    signal go. The far crossing, 58.930, is tied to nothing. Only you remember it.
  cs: >-
    Na druhém zhlaví patří k zabezpečení i přejezd u stavědla. Po spuštění závor se uvolní klíč K1,
    ten vyměníte za K2, a bez K2 ústřední zámek návěstidlo nepustí. Vzdálený přejezd 58,930 na ničem
    nezávisí. Pamatovat na něj musíte sami.
trains:
  - {number: 7903, from: Březnice, to: Milín, arrive: "07:22", depart: "07:23", track: 1}
