format: 1
title: {en: Crossings in trouble, cs: Poruchy přejezdů}
station: hradec-kralove
seat: st2
mode: practice
start: "06:00"
briefing:
  en: >-
    Your crossings will ring their alarms. Silence each, announce what it shows, and pull the button out after the
    repair. One in the emergency state still works. One that goes on warning may be held open, but only with no
    train on its way. One that is dark keeps the signal at stop, and drivers are warned of it. The timetable is
    invented.
  cs: >-
    Vaše přejezdy spustí zvonek. Každý vypněte, ohlaste, co kontrola ukazuje, a po opravě tlačítko vytáhněte.
    Přejezd v nouzovém stavu dál funguje. Přejezd v trvalé výstraze smíte nouzově otevřít, jen když se neblíží žádný
    vlak. Přejezd v poruše drží návěstidlo na Stůj a strojvedoucí o něm musí být zpraveni. Jízdní řád je smyšlený.
trains:
  - {number: Os 5506, from: Všestary, to: Předměřice, arrive: "06:10", depart: "06:20", track: 2}
  - {number: Os 5208, from: Slezské Předměstí, to: Opatovice, arrive: "06:31", depart: "06:33", track: 6, length: 80}
faults:
  - {kind: crossing-emergency, target: 1.365, at: "06:01", for: 8}
  - {kind: crossing-stuck, target: 28.720, at: "06:11", for: 9}
  - {kind: crossing, target: 23.235, at: "06:13", until: "06:26"}
