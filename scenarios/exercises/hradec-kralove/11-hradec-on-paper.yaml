format: 1
title: {en: On paper, cs: Na papíře}
station: hradec-kralove
seat: line-dispatcher
mode: practice
start: "06:00"
briefing:
  en: >-
    The office has a bad morning. With the electronic register out, tell the station dispatcher of each offered
    train and enter every agreed time by hand. Three neighbours must be told when the recorder fails. If a telephone
    is dead, try the substitutes. End each fault after its repair. The timetable is invented.
  cs: >-
    Dopravní kancelář má špatné ráno. Při poruše elektronického deníku oznamte každý nabídnutý vlak staničnímu
    výpravčímu a sjednané časy zapisujte ručně. Poruchu záznamového zařízení ohlaste třem sousedům. Nejde-li
    telefon, zkuste náhradní spojení. Každou poruchu po opravě ukončete. Jízdní řád je smyšlený.
trains:
  - {number: Os 6206, from: Opatovice, to: Předměřice, arrive: "06:10", depart: "06:13", track: 2, length: 80}
  - {number: Pn 60145, from: Slezské Předměstí, to: Praskačka, arrive: "06:26", depart: "06:36", track: 19, length: 300}
faults:
  - {kind: register, at: "06:01", until: "06:16"}
  - {kind: recorder, at: "06:18", until: "06:42"}
  - {kind: box-phone, target: st2, at: "06:19", for: 10}
  - {kind: line-phone, target: Praskačka, at: "06:28", for: 15}
