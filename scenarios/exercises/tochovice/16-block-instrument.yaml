format: 1
title: {en: The block instrument sticks, cs: Porucha hradlového přístroje}
station: tochovice
seat: dispatcher
mode: lesson
start: "13:00"
briefing:
  en: >-
    You will turn the handle, and the window will stay red. Hang a warning tag on it, and give your
    consent in words instead. The window cannot tell you that the train is complete either, so wait to
    hear it before the clear-back.
  cs: >-
    Zatočíte kličkou a okénko zůstane červené. Zavěste na ně varovný štítek a svolení dejte slovy.
    Okénko vám neoznámí ani to, že vlak dojel celý, proto s odhláškou počkejte na telefonické hlášení.
trains:
  - {number: 7911, from: Březnice, to: Milín, arrive: "13:12", depart: "13:22", track: 1}
faults:
  - {kind: block-instrument, target: S, at: "13:00", until: "13:27"}
