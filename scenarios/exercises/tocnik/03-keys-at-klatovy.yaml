format: 1
title: {en: The keys at Klatovy, cs: Klíče v Klatovech}
station: tocnik
seat: dispatcher
mode: lesson
start: "08:45"
briefing:
  en: >-
    You are the dispatcher at Klatovy. The block signals work by themselves, but only one end has the
    direction: ask for it, or grant it, with a button. Give the guard PK and start his train. When he is
    locked in, put the auxiliary key in PK's place, and trains can pass. When he asks to come out, take
    that key out again and free EMZ3 together with Švihov.
  cs: >-
    Jste výpravčím v Klatovech. Oddílová návěstidla pracují samočinně, ale traťový souhlas má jen jedna
    stanice: žádá se o něj a uděluje se tlačítkem. Vydejte vedoucímu obsluhy klíč PK a vypravte jeho
    vlak. Až bude uzamčen, uzamkněte na místo PK pomocný klíč a vlaky mohou jezdit. Až požádá o výjezd,
    pomocný klíč zase vyjměte a spolu se Švihovem uvolněte EMZ 3.
trains:
  - {number: 7501, from: Švihov, to: Klatovy, pass: "08:57"}
  - number: 88551
    from: Klatovy
    to: Točník
    arrive: "09:12"
    depart: "10:00"
    length: 16
    service: lock-in
    wagons:
      - {name: Eas, from: train, to: 3}
  - {number: 7504, from: Klatovy, to: Švihov, pass: "09:36"}
