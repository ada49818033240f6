format: 1
title: {en: Line block and permits, cs: Traťové zařízení a povolenky}
station: hradec-kralove
seat: line-dispatcher
mode: practice
start: "06:00"
briefing:
  en: >-
    The line block to Předměřice fails, and the telephone block takes its place. Later nothing reaches Všestary,
    whose permit you keep, or Slezské Předměstí, which keeps its own. A train then leaves only with order V and the
    permit. The timetable is invented.
  cs: >-
    Traťové zařízení do Předměřic se porouchá a nahradí je telefonické dorozumívání. Později se nedovoláte do
    Všestar, jejichž povolenku máte vy, ani do Slezského Předměstí, které má svou u sebe. Vlak pak odjede jen s
    rozkazem V a s povolenkou. Jízdní řád je smyšlený.
trains:
  - {number: Os 6207, from: Předměřice, to: Předměřice, arrive: "06:10", depart: "06:16", track: 2, length: 80}
  - {number: Os 5509, to: Všestary, depart: "06:30", track: 5}
  - {number: Os 5212, from: Slezské Předměstí, to: Slezské Předměstí, arrive: "06:44", depart: "06:54", track: 6, length: 80}
faults:
  - {kind: line-block, target: Předměřice, at: "06:01", until: "06:22"}
  - {kind: no-contact, target: Všestary, at: "06:23", until: "06:42"}
  - {kind: no-contact, target: Slezské Předměstí, at: "06:32", until: "07:04"}
