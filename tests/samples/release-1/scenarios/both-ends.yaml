format: 1
title: {en: Both ends of the wire, cs: Na obou koncích drátu}
station: [../stations/tochovice.yaml, ../stations/predni-porici.yaml]
seat: all
mode: lesson
start: "07:00"
books: false
briefing:
  en: >-
    Tochovice and the junction are now one railway, and you work every seat at both. Send one train
    from Tochovice to Březnice: offer it as the dispatcher, overhear the offer as the keeper, and pass
    the train at the junction. The clear-back that you give there rings in your own office, and only
    then may St 2 open the road. Press h for each step: it takes you to the right seat.
  cs: >-
    Tochovice a odbočka jsou teď jedna trať a vy sloužíte na všech místech. Vypravte jeden vlak
    z Tochovic do Březnice: jako výpravčí ho nabídnete, jako dozorce nabídku vyslechnete a vlak na
    odbočce propustíte. Odhláška, kterou tam dáte, zazvoní ve vaší dopravní kanceláři, a teprve pak smí
    St 2 otevřít přejezd. Klávesa h ukáže každý krok a přesadí vás na správné místo.
trains:
  - {number: 7906, from: Tochovice, to: Březnice, depart: "07:07", track: 1}
