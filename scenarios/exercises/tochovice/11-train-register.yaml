format: 1
title: {en: The train register, cs: Dopravní deník}
station: tochovice
seat: dispatcher
mode: lesson
start: "08:00"
briefing:
  en: >-
    Whatever is agreed or done goes into a book, so that the next person knows it too. Work one train as
    before, and enter each step: the acceptance, the arrival, the clear-backs and the departure. Press n
    to see the register fill up.
  cs: >-
    Co se sjedná nebo provede, to se zapíše, aby to věděl i další. Odbavte jeden vlak jako dosud a
    zapište každý krok: přijetí, příjezd, odhlášky a odjezd. Klávesou n uvidíte, jak se deník plní.
trains:
  - {number: 7904, from: Milín, to: Březnice, arrive: "08:12", depart: "08:16", track: 1}
