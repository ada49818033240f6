format: 1
title: {en: Trips onto the line, cs: Jízdy PMD}
station: ../stations/predni-porici.yaml
seat: keeper
mode: practice
start: "09:30"
briefing:
  en: >-
    The track gang is busy. One trolley turns short of you, and needs only a line in your book. One goes
    past you toward Tochovice and comes back, and your signals hold for it both ways. The last goes up
    the branch, and ends its day in the trap.
  cs: >-
    Traťová četa má napilno. Jeden vozík se vrátí ještě před vámi a stačí mu řádek v zápisníku. Druhý
    projede směrem k Tochovicím a zpět a vaše návěstidla pro něj platí oběma směry. Poslední vyjede na
    odbočnou trať a den skončí na odvratné koleji.
trains:
  - {number: 210, from: Březnice, to: Březnice, depart: "09:34", length: 12, pmd: {km: 55.500, back: "09:44"}}
  - {number: 220, from: Březnice, to: Tochovice, depart: "09:50", length: 12, pmd: {km: 58.400, back: "10:06"}}
  - number: 230
    from: Březnice
    to: Rožmitál
    depart: "10:14"
    length: 12
    pmd: {km: 5.200, back: "10:30", trap: true}
