format: 1
title: {en: Hand cranks, cs: Ruční kliky}
station: hradec-kralove
seat: st1
mode: practice
start: "06:00"
briefing:
  en: >-
    Two of your powered points will let you down. Announce each fault. Once the dispatcher allows the cranks out,
    wind the points over. Those that have lost their detection need a portable lock. A track circuit that shows
    occupied stops its motor too. Either way the train runs on calling-on. The timetable is invented.
  cs: >-
    Dvě z vašich elektromotorických výhybek vypovědí službu. Každou poruchu ohlaste. Až výpravčí dovolí použít
    kliky, přestavte výhybku ručně. Výhybku bez kontroly polohy zajistěte přenosným zámkem. Přestavník zastaví i
    kolejový obvod, který ukazuje obsazení. V obou případech jede vlak na přivolávací návěst. Jízdní řád je
    smyšlený.
trains:
  - {number: Os 6204, from: Opatovice, to: Předměřice, arrive: "06:11", depart: "06:14", track: 1, length: 80}
  - {number: Os 5207, from: Praskačka, arrive: "06:30", track: 8, length: 80}
faults:
  - {kind: points, target: 31, at: "06:01", until: "06:17"}
  - {kind: track-circuit, target: V32, at: "06:20", until: "06:33"}
