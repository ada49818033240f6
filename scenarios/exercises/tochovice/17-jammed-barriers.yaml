format: 1
title: {en: Barriers that will not come down, cs: Závory nejdou sklopit}
station: tochovice
seat: dispatcher
mode: practice
start: "14:00"
books: false
briefing:
  en: >-
    A box will report that a winch is jammed, with a train already on its way. No signal guards that
    crossing. Stop the train with the emergency call, give the driver order Op for the crossing, and
    only then start it again.
  cs: >-
    Stavědlo ohlásí zaseknutý pohon závor, když už je vlak na cestě. Ten přejezd nekryje žádné
    návěstidlo. Zastavte vlak nouzovou výzvou, dejte strojvedoucímu rozkaz Op pro přejezd a teprve pak
    ho znovu vypravte.
trains:
  - {number: 7910, from: Milín, to: Březnice, arrive: "14:12", depart: "14:16", track: 1}
faults:
  - {kind: crossing, target: ["61.073", "60.668"], at: "14:00", until: "14:24"}
