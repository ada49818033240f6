format: 1
title: {en: Two permits, cs: Dvě povolenky}
station: predni-porici
seat: keeper
mode: practice
start: "14:00"
books: false
briefing:
  en: >-
    Nobody can reach anybody. A dispatcher comes out with the permit for the section to Tochovice;
    Březnice keeps the other. As that dispatcher, stop every train, and send it on only under order V
    and with its section's permit in your hand. When contact is back, both permits go home.
  cs: >-
    Nikdo se nikam nedovolá. Přijede výpravčí s povolenkou pro oddíl do Tochovic; druhou má Březnice.
    Jako tento výpravčí zastavte každý vlak a pošlete ho dál jen s rozkazem V a jen když držíte
    povolenku jeho oddílu. Po obnovení spojení se obě vracejí do Březnice.
trains:
  - {number: 7911, from: Březnice, to: Tochovice, pass: "14:26"}
  - {number: 7910, from: Tochovice, to: Březnice, pass: "14:42"}
  - {number: 7913, from: Březnice, to: Tochovice, pass: "15:00"}
faults:
  - {kind: no-contact, target: Březnice, at: "14:00", until: "15:10"}
