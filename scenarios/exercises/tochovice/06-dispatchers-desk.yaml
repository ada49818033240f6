format: 1
title: {en: The dispatcher's desk, cs: U stolu výpravčího}
station: tochovice
seat: dispatcher
mode: lesson
start: "10:00"
books: false
briefing:
  en: >-
    The line has one track, and only the telephone keeps two trains off it. A station offers a train,
    the next accepts it, and when it has arrived whole, the clear-back frees the line. Take one train
    from Milín to Březnice: accept it, order its routes, release its signals and start it.
  cs: >-
    Trať je jednokolejná a dvěma vlakům na ni brání jen telefon. Stanice vlak nabídne, sousední jej
    přijme, a když dojede celý, odhláška trať uvolní. Proveďte jeden vlak z Milína do Březnice:
    přijměte jej, nařiďte vlakové cesty, uvolněte návěstidla a vypravte jej.
trains:
  - {number: 7908, from: Milín, to: Březnice, arrive: "10:12", depart: "10:14", track: 1}
