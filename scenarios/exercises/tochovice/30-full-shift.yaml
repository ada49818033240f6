format: 1
title: {en: A full shift, cs: Celá směna}
station: tochovice
seat: dispatcher
mode: exam
start: "06:00"
briefing:
  en: >-
    Twelve hours at the desk, with an invented timetable: stopping trains, expresses, goods, three
    crossings and some late running. Press w to pass the quiet spells.
  cs: >-
    Dvanáct hodin u stolu podle smyšleného jízdního řádu: osobní vlaky, rychlíky, nákladní vlaky, tři
    křižování a nějaké zpoždění. Klidné chvíle přeskočíte klávesou w.
trains:
  - {number: 7902, from: Milín, to: Březnice, arrive: "06:18", depart: "06:19", track: 1}
  - {number: 7903, from: Březnice, to: Milín, arrive: "06:52", depart: "07:03", track: 3}
  - {number: 1241, from: Milín, to: Březnice, pass: "07:00", track: 1, length: 120}
  - {number: 1242, from: Březnice, to: Milín, pass: "08:05", track: 1, length: 120, late: 6}
  - {number: 7904, from: Milín, to: Březnice, arrive: "08:40", depart: "08:41", track: 1}
  - {number: 88540, from: Milín, to: Březnice, arrive: "09:35", depart: "10:02", track: 3, length: 260}
  - {number: 7905, from: Březnice, to: Milín, arrive: "09:55", depart: "09:57", track: 1}
  - {number: 66581, from: Březnice, to: Milín, pass: "11:20", length: 560, late: 17}
  - {number: 7908, from: Milín, to: Březnice, arrive: "12:18", depart: "12:19", track: 1}
  - {number: 17941, from: Březnice, to: Březnice, arrive: "13:30", depart: "13:45", track: 3, length: 14}
  - {number: 7909, from: Březnice, to: Milín, arrive: "14:52", depart: "14:53", track: 1}
  - {number: 1245, from: Milín, to: Březnice, pass: "15:20", track: 1, length: 120}
  - {number: 7913, from: Březnice, to: Milín, arrive: "16:48", depart: "16:58", track: 3}
  - {number: 7914, from: Milín, to: Březnice, arrive: "16:54", depart: "16:59", track: 1, late: 4}
  - {number: 1248, from: Březnice, to: Milín, pass: "17:45", track: 1, length: 120}
