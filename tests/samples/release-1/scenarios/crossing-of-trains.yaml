format: 1
title: {en: Two trains cross, cs: Křižování}
station: ../stations/tochovice.yaml
seat: dispatcher
mode: practice
start: "17:00"
books: false
briefing:
  en: >-
    Trains from both sides meet here. You have one key ring, so you can signal only one arrival at a
    time, and Březnice has priority. Each train can be offered onward only after you have given the
    clear-back for the other.
  cs: >-
    Potkají se tu vlaky z obou stran. Máte jediný kroužek s klíči, takže lze dovolit vždy jen jeden
    vjezd, a přednost má vlak od Březnice. Každý vlak smíte nabídnout dál až po odhlášce za tím druhým.
trains:
  - {number: 7913, from: Březnice, to: Milín, arrive: "17:13", depart: "17:23", track: 3}
  - {number: 7914, from: Milín, to: Březnice, arrive: "17:18", depart: "17:24", track: 1}
