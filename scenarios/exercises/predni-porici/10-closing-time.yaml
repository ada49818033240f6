format: 1
title: {en: Closing for the night, cs: Výluka služby}
station: predni-porici
seat: keeper
mode: exam
start: "21:30"
briefing:
  en: >-
    The last branch train, then lock the points for the main line, and sign off: the key goes to
    Březnice. In the morning, sign on between trains, put the key back, and work the first of the day.
  cs: >-
    Poslední vlak z odbočné trati, pak uzamkněte výhybku pro hlavní trať a ukončete službu: klíč jde do
    Březnice. Ráno nastupte mezi vlaky, vraťte klíč a odbavte první vlak dne.
trains:
  - {number: 17951, from: Rožmitál, to: Březnice, pass: "21:44", length: 14}
  - {number: 66590, from: Tochovice, to: Březnice, pass: "23:50", length: 480}
  - {number: 17930, from: Březnice, to: Rožmitál, pass: "04:44", length: 14}
unstaffed: {from: "22:00", until: "04:30"}
