format: 1
title: {en: "No contact: the permit", cs: "Nemožné dorozumění: povolenka"}
station: ../stations/tochovice.yaml
seat: dispatcher
mode: lesson
start: "16:00"
books: false
briefing:
  en: >-
    Every connection to Milín is down, so nobody can agree anything. One object settles who may use the
    line: the permit. Milín has it, and will send it on a train. Only then may yours leave, on sight
    under order V. The last of them takes the permit back.
  cs: >-
    Veškeré spojení s Milínem je přerušeno a nelze nic sjednat. O tom, kdo smí na trať, rozhoduje jediná
    věc: povolenka. Má ji Milín a pošle ji po vlaku. Teprve pak smějí odjet vaše vlaky, podle rozhledu s
    rozkazem V. Poslední z nich povolenku odveze.
trains:
  - {number: 7912, from: Milín, to: Březnice, arrive: "16:16", depart: "16:24", track: 1}
  - {number: 7913, to: Milín, depart: "16:18", track: 3}
  - {number: 7914, from: Milín, to: Březnice, arrive: "16:55", depart: "16:56", track: 1}
faults:
  - {kind: no-contact, target: Milín, at: "16:00", until: "17:10"}
