format: 1
title: {en: Wagons for the siding, cs: Vozy na manipulační kolej}
station: ../stations/tochovice.yaml
seat: shunter
mode: lesson
start: "09:30"
books: false
briefing:
  en: >-
    The pick-up goods has wagons for track 2. Ask the dispatcher's consent, and you will be handed the
    keys. Draw the train past the points, unlock the siding, set back, and chock the wagons before you
    uncouple. Then lock up and return the keys.
  cs: >-
    Manipulační vlak veze vozy na 2. kolej. Požádejte výpravčího o souhlas a dostanete klíče. Vytáhněte
    vlak za výhybku, odemkněte kolej, zasuňte a vozy před odvěšením podložte. Pak vše zamkněte a klíče
    vraťte.
trains:
  - number: 88540
    from: Milín
    to: Březnice
    arrive: "09:40"
    depart: "10:10"
    length: 70
    shunt: {track: 2, set-down: 30}
