format: 2
title: {en: A closed platform, cs: Výluka u nástupiště}
station: hradec-kralove
seat: station-dispatcher
mode: practice
start: "10:00"
briefing:
  en: >-
    Track 2 is about to be closed for works. Announce the closure when it begins, and send nothing onto that track
    until the works are finished. Its trains need other platforms: track 1 has 210 m, 8 has 225 m and 6 has 256 m.
    Tracks 9 and up take no passengers. The timetable is invented.
  cs: >-
    Na 2. koleji za chvíli začne výluka. Až začne, ohlaste ji, a dokud práce neskončí, nic na tuto kolej neposílejte.
    Její vlaky potřebují jiná nástupiště: u 1. koleje je 210 m, u 8. koleje 225 m a u 6. koleje 256 m. Koleje 9 a vyšší
    nejsou pro vlaky s cestujícími. Jízdní řád je smyšlený.
trains:
  - {number: Os 6264, from: Pardubice, to: Jaroměř, arrive: "10:12", depart: "10:14", track: 2, length: 80}
  - {number: R 965, from: Trutnov, to: Praha, arrive: "10:24", depart: "10:27", track: 2, length: 240}
  - {number: Os 6265, from: Jaroměř, to: Pardubice, arrive: "10:44", depart: "10:46", track: 2, length: 80}
faults:
  - {kind: closure, target: 2, at: "10:03", until: "10:32"}
