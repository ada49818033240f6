format: 1
title: {en: Out and back with the token, cs: Tam a zpět s traťovým klíčem}
station: tocnik
seat: guard
mode: lesson
start: "09:12"
briefing:
  en: >-
    You ride out from Klatovy with one wagon for a siding on the open line. Nobody works there, and its
    points are locked. The dispatcher gives you the token, and no other train can run until you bring it
    back. It opens the central lock, and each key then frees the next. Draw past the points, push the
    wagon in, chock it, and lock everything again. Press h to go to each step, Enter to do it, and w to
    wait.
  cs: >-
    Vezete z Klatov jeden vůz do nákladiště na širé trati. Nikdo tam neslouží a výhybky jsou zamčené.
    Výpravčí vám vydá traťový klíč a dokud jej nevrátíte, nepojede žádný jiný vlak. Klíč otevře ústřední
    zámek a každý další klíč pak uvolní ten následující. Vytáhněte za výhybku, zasuňte vůz, podložte jej
    a vše zase zamkněte. Klávesa h vás zavede k dalšímu kroku, Enter jej provede a w čeká.
trains:
  - number: 88551
    from: Klatovy
    to: Točník
    arrive: "09:20"
    depart: "09:42"
    length: 16
    service: return
    wagons:
      - {name: Eas, from: train, to: 3}
