format: 1
title: {en: "Arrival from Milín: points and keys", cs: "Vjezd od Milína: výhybky a klíče"}
station: tochovice
seat: st1
mode: lesson
start: "06:30"
books: false
briefing:
  en: >-
    This train goes to track 3, so points 2 must be thrown. They are locked, and one key frees the
    next. Once they lie for track 3, take out the key with the triangle tag. It comes out only in that
    position, so bringing it to the central lock proves where the points lie.
  cs: >-
    Tento vlak jede na 3. kolej, proto musíte přestavit výhybku 2. Je zamčená a jeden klíč uvolňuje
    druhý. Až bude ležet na 3. kolej, vyjměte klíč s trojúhelníkovým štítkem. Jde vyjmout jen v této
    poloze, takže v ústředním zámku dokazuje, jak výhybka leží.
trains:
  - {number: 7904, from: Milín, to: Březnice, arrive: "06:42", depart: "06:43", track: 3}
