format: 1
title: {en: A through run, cs: Průjezd vlaku}
station: tochovice
seat: dispatcher
mode: lesson
start: "11:00"
books: false
briefing:
  en: >-
    The express does not stop, so its way out must be ready before its way in. Offer it onward early,
    give one order for the whole run, and release the starting signal before the home signal.
  cs: >-
    Rychlík nezastavuje, proto musí být odjezd připraven dřív než vjezd. Nabídněte jej včas dál,
    nařiďte celý průjezd jedním příkazem a odjezdové návěstidlo uvolněte před vjezdovým.
trains:
  - {number: 1245, from: Milín, to: Březnice, pass: "11:12", track: 1, length: 120}
