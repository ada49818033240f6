format: 1
title: {en: A bent key, cs: Ohnutý klíč}
station: tochovice
seat: st1
mode: practice
start: "15:00"
books: false
briefing:
  en: >-
    One of your keys will refuse to turn. Never force a lock. Announce it: the dispatcher keeps a spare
    for each key under seal, and will send it out in exchange for yours.
  cs: >-
    Jeden z vašich klíčů nepůjde otočit. Zámek nikdy nepáčte. Ohlaste to: výpravčí má ke každému klíči
    zapečetěný náhradní a pošle vám ho výměnou za váš.
trains:
  - {number: 7912, from: Milín, arrive: "15:12", track: 3}
faults:
  - {kind: lock, target: [2t, 2r, "2"], at: "15:00", until: "15:26"}
