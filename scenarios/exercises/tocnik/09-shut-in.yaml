format: 1
title: {en: Shut in, cs: Vyčkání v nákladišti}
station: tocnik
seat: guard
mode: practice
start: "15:12"
briefing:
  en: >-
    Something will fail just when nobody can be told. You may not leave without the dispatcher's order,
    and you may not stay on the line. Try the other telephone, then move into the siding, lock the
    points behind you, and wait.
  cs: >-
    Něco se porouchá, právě když to nebude komu říct. Bez příkazu výpravčího nesmíte odjet a na trati
    zůstat nesmíte. Zkuste druhý telefon, pak zajeďte do nákladiště, zamkněte za sebou výhybky a
    čekejte.
trains:
  - number: 88555
    from: Klatovy
    to: Točník
    arrive: "15:20"
    depart: "15:45"
    length: 16
    service: return
    wagons:
      - {name: Gbs, from: 3, to: train}
faults:
  - {kind: signal, target: Lk, at: "15:30"}
  - {kind: no-contact, target: Klatovy, at: "15:25", until: "16:20"}
