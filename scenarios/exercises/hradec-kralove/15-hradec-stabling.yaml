format: 2
title: {en: Stabling a set, cs: Odstavení soupravy}
station: hradec-kralove
seat: station-dispatcher
mode: practice
start: "09:00"
briefing:
  en: >-
    The set of 5535 is not wanted for an hour, and R 963 needs its platform. Name a free sorting track for it, such as
    31. Order it shunted into the headshunt 13c, and from there onto that track. Bring it back in the same way, in time
    to leave as 5538: passengers may not board on a sorting track. The timetable is invented.
  cs: >-
    Souprava vlaku 5535 nebude hodinu potřeba a její nástupiště potřebuje R 963. Určete jí volnou směrovou kolej,
    například 31. Nařiďte posun na výtažnou kolej 13c a z ní na určenou kolej. Stejnou cestou ji včas přistavte zpět
    na vlak 5538: na směrové koleji cestující nastupovat nesmějí. Jízdní řád je smyšlený.
trains:
  - {number: Os 5535/5538, from: Jičín, to: Jičín, arrive: "09:10", depart: "10:10", track: 2}
  - {number: R 963, from: Pardubice, to: Trutnov, arrive: "09:35", depart: "09:38", track: 2, length: 240}
