format: 1
title: {en: The recorder fails, cs: Porucha záznamového zařízení}
station: tochovice
seat: dispatcher
mode: lesson
start: "09:00"
briefing:
  en: >-
    A recorder keeps every word said between the office and the boxes. When its lamp goes out, paper
    must do its work: tell the boxes, write the fault in the telephone book, and enter the time of each
    box's report in the register.
  cs: >-
    Záznamové zařízení uchová každé slovo mezi kanceláří a stavědly. Když jeho kontrolka zhasne,
    zastoupí je papír: oznamte poruchu stavědlům, zapište ji do telefonního zápisníku a do deníku
    zapisujte čas každého hlášení.
trains:
  - {number: 7905, from: Březnice, to: Milín, arrive: "09:14", depart: "09:18", track: 1}
faults:
  - {kind: recorder, at: "09:01", until: "09:24"}
