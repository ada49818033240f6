format: 1
title: {en: Morning peak, cs: Ranní špička}
station: hradec-kralove
seat: station-dispatcher
mode: practice
start: "06:30"
briefing:
  en: >-
    Sixteen trains of an invented timetable in an hour, most of them meeting on the hour. Routes that do not
    conflict can be set together. When trains of one kind want the north end at once, the one from Všestary goes first.
  cs: >-
    Šestnáct vlaků smyšleného jízdního řádu za hodinu a většina z nich se sjíždí v celou. Cesty, které se
    nevylučují, lze stavět současně. Blíží-li se od severu vlaky stejného druhu, vjíždí nejdříve vlak od Všestar.
trains:
  - {number: Os 5501, to: Všestary, depart: "06:36", track: 5}
  - {number: Os 6201, from: Předměřice, to: Opatovice, arrive: "06:39", depart: "06:42", track: 2, length: 80, electric: yes}
  - {number: Os 5203, from: Praskačka, to: Slezské Předměstí, arrive: "06:39", depart: "06:42", track: 6, length: 80, electric: yes}
  - {number: Pn 60143, to: Praskačka, depart: "06:47", track: 15, length: 420, electric: yes}
  - {number: Os 5502, from: Všestary, to: Všestary, arrive: "06:55", depart: "07:05", track: 5}
  - {number: Os 5204, from: Slezské Předměstí, to: Praskačka, arrive: "06:55", depart: "07:04", track: 8, length: 80, electric: yes}
  - {number: Os 6202, from: Opatovice, to: Předměřice, arrive: "06:55", depart: "07:03", track: 2, length: 80, electric: yes}
  - {number: R 981, from: Předměřice, to: Opatovice, arrive: "06:58", depart: "07:02", track: 1, length: 130}
  - {number: R 941, from: Praskačka, to: Slezské Předměstí, arrive: "06:59", depart: "07:02", track: 6, length: 180, electric: yes}
  - {number: Os 6230, from: Opatovice, arrive: "07:14", track: 10a, length: 80, electric: yes}
  - {number: R 942, from: Slezské Předměstí, to: Praskačka, arrive: "07:14", depart: "07:17", track: 6, length: 180, electric: yes}
  - {number: Os 6203, from: Předměřice, to: Opatovice, arrive: "07:15", depart: "07:18", track: 2, length: 80, electric: yes}
  - {number: Os 5504, from: Všestary, arrive: "07:18", track: 5}
  - {number: Sv 5205, to: Slezské Předměstí, depart: "07:20", track: 9, length: 80}
  - {number: Nex 62410, from: Praskačka, to: Předměřice, pass: "07:31", track: 11, length: 500, electric: yes}
  - {number: Os 6232, to: Opatovice, depart: "07:28", track: 12a, length: 80, electric: yes}
