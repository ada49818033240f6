format: 1
title: {en: Engines and the depot, cs: Lokomotivy a depo}
station: hradec-kralove
seat: station-dispatcher
mode: practice
start: "06:00"
briefing:
  en: >-
    Engines reach the depot and leave it by way of a headshunt: order each move, and none that a train's route bars.
    One engine waits on a dead-end track, which it enters on calling-on. When an escort asks to take a passenger
    over the tracks, allow it between moves. The timetable is invented.
  cs: >-
    Lokomotivy jezdí do depa a z depa přes výtažnou kolej: každý posun nařiďte, ale žádný, který vlaková cesta
    zakazuje. Jedna lokomotiva čeká na kusé koleji, kam vjíždí na přivolávací návěst. Požádá-li doprovod o převedení
    cestujícího přes koleje, dovolte to mezi jízdami. Jízdní řád je smyšlený.
trains:
  - {number: Lv 72001, from: depot, to: Předměřice, depart: "06:13", track: 9}
  - {number: Lv 72002, from: Opatovice, to: Praskačka, arrive: "06:12", depart: "06:24", track: 4a, engine: yes}
  - {number: Os 5206, from: Slezské Předměstí, to: Slezské Předměstí, arrive: "06:21", depart: "06:30", track: 6, length: 80}
  - {number: Lv 72003, from: Praskačka, to: depot, arrive: "06:38", track: 11}
escorts: ["06:19"]
