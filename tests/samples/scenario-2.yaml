format: 2
title: {en: Sets on a Saturday, cs: Soupravy v sobotu}
station: hradec-kralove
start: "23:00"
weekday: 6
beyond:
  Opatovice: [Brno]
trains:
  - {number: Os 1/2, from: Brno hl.n., to: Jičín, arrive: "23:20", depart: "23:30"}
  - {number: 3, kind: R, from: Praha, arrive: "23:40", becomes: 6, runs: "6,+", length: 130}
  - {number: Os 4, from: Jaroměř, arrive: "23:50", runs: X}
  - {number: Os 5, from: Jaroměř, arrive: "24:10", runs: 6, track: 2, electric: yes}
  - {number: R 6, to: Praha, depart: "24:20"}
  - {number: Os 7, to: Jaroměř, depart: "24:30", electric: yes}
faults:
  - {kind: closure, target: 2, at: "23:30", for: 90}
