format: 1
title: {en: Every seat is yours, cs: Všechna pracoviště jsou vaše}
station: tochovice
seat: all
mode: lesson
start: "14:00"
books: false
briefing:
  en: >-
    See how the three jobs fit together by doing them all. The train comes from Březnice and turns
    back. Press s to change seat; a hint takes you to the seat that is needed.
  cs: >-
    Vyzkoušejte, jak do sebe práce tří lidí zapadá. Vlak přijede z Březnice a vrátí se zpět.
    Pracoviště změníte klávesou s; nápověda vás přenese tam, kde je vás třeba.
trains:
  - {number: 17941, from: Březnice, to: Březnice, arrive: "14:14", depart: "14:26", track: 3, length: 14}
