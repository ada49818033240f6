format: 1
title: {en: Locking the train in, cs: Uzamčení vlaku v nákladišti}
station: tocnik
seat: guard
mode: lesson
start: "09:12"
briefing:
  en: >-
    Today the line is needed for passenger trains while you work. The portable key PK frees the master
    key, and that opens the central lock. Move inside, lock the points behind you, and put the master
    key into EMZ3. Tell both stations, and do your work in the ACHP siding. To come out again you must
    ask Klatovy.
  cs: >-
    Dnes musí po trati během vaší práce jezdit osobní vlaky. Přenosný klíč PK uvolní výsledný klíč a ten
    otevře ústřední zámek. Zajeďte do nákladiště, zamkněte za sebou výhybky a výsledný klíč uzamkněte v
    EMZ 3. Ohlaste to oběma stanicím a obslužte vlečku ACHP. O souhlas k výjezdu musíte požádat Klatovy.
trains:
  - number: 88551
    from: Klatovy
    to: Točník
    arrive: "09:20"
    depart: "10:30"
    length: 16
    service: lock-in
    wagons:
      - {name: Zas, from: train, to: ACHP}
  - {number: 7504, from: Klatovy, to: Švihov, pass: "09:45"}
  - {number: 7505, from: Švihov, to: Klatovy, pass: "10:02"}
