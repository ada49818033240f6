format: 1
title: {en: A trip onto the line, cs: Posun mezi dopravními}
station: ../stations/tochovice.yaml
seat: dispatcher
mode: practice
start: "10:30"
briefing:
  en: >-
    The track gang's trolley is going out to km 62.100 and back. Such a trip is called a PMD. Agree it
    with Milín and give the driver order V-PMD. The line stays taken until it is back under its next
    number, and the box must be told before you call it in.
  cs: >-
    Vozík traťové čety jede do km 62,100 a zpět. Takové jízdě se říká PMD. Sjednejte ji s Milínem a
    dejte řidiči rozkaz V-PMD. Trať zůstane obsazena, dokud se nevrátí pod dalším číslem, a než ho
    zavoláte zpět, musí to vědět stavědlo.
trains:
  - {number: 210, to: Milín, depart: "10:38", track: 3, length: 12, pmd: {km: 62.100, back: "11:00"}}
  - {number: 7906, from: Milín, to: Březnice, arrive: "11:14", depart: "11:15", track: 1}
