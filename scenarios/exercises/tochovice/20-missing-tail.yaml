format: 1
title: {en: No tail signal, cs: Chybí koncová návěst}
station: tochovice
seat: dispatcher
mode: practice
start: "05:00"
books: false
briefing:
  en: >-
    The box will see a goods train come in with no tail signal. Part of it may be standing out on the
    line. Give no clear-back and no start until the train has been checked against its list, however
    hard the next train is pressing.
  cs: >-
    Stavědlo uvidí nákladní vlak bez koncové návěsti. Jeho část může stát na trati. Nedávejte odhlášku a
    nevypravujte, dokud se vlak neporovná s výkazem vozidel, ať další vlak spěchá sebevíc.
trains:
  - {number: 66580, from: Milín, to: Březnice, arrive: "05:14", depart: "05:18", track: 3, length: 420}
  - {number: 7900, from: Milín, to: Březnice, arrive: "05:26", depart: "05:27", track: 1}
faults:
  - {kind: tail-missing, target: 66580}
