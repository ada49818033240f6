format: 2
title: {en: Turning sets round, cs: Obraty souprav}
station: hradec-kralove
seat: station-dispatcher
mode: practice
start: "07:40"
briefing:
  en: >-
    Three trains end here, and each one's set leaves again under a new number. No tracks are booked, so give each a
    platform that is long enough and from which it can go on: 10a and 12a lead only south. Order it in under its first
    number and out under its second. A faster kind of train goes first. The timetable is invented.
  cs: >-
    Tři vlaky zde končí a souprava každého z nich odjíždí pod novým číslem. Koleje nejsou určeny, proto dejte každému
    dost dlouhé nástupiště, od kterého může pokračovat: koleje 10a a 12a vedou jen na jih. Vjezd nařiďte pod prvním
    číslem a odjezd pod druhým. Rychlejší druh vlaku má přednost. Jízdní řád je smyšlený.
trains:
  - {number: Os 5531/5534, from: Jičín, to: Jičín, arrive: "07:52", depart: "08:05"}
  - {number: Os 6260/6263, from: Pardubice, to: Pardubice, arrive: "07:55", depart: "08:03", length: 80, electric: yes}
  - {number: R 961/962, from: Trutnov, to: Praha, arrive: "07:53", depart: "08:09", length: 240}
