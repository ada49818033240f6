format: 1
title: {en: One behind another, cs: Jeden za druhým}
station: predni-porici
seat: keeper
mode: practice
start: "08:00"
books: false
briefing:
  en: >-
    A junction is a block post too. Březnice will release your signal for the second train while the
    first is still in the section ahead, and no lock will stop you clearing it. Wait for the clear-back.
    And look at the indicator every time: dispatchers make mistakes.
  cs: >-
    Odbočka je zároveň hláskou. Březnice vám uvolní návěstidlo pro druhý vlak, když je první ještě v
    oddílu, a žádný závěr vám nezabrání ho postavit. Počkejte na odhlášku. A pokaždé se podívejte na
    číselník: i výpravčí se mýlí.
trains:
  - {number: 66581, from: Březnice, to: Tochovice, pass: "08:08", length: 560}
  - {number: 7905, from: Březnice, to: Tochovice, pass: "08:11"}
  - {number: 17943, from: Rožmitál, to: Březnice, pass: "08:28", length: 14}
  - {number: 17945, from: Rožmitál, to: Březnice, pass: "08:36", length: 14}
mistakes:
  - {kind: wrong-track, train: 7905}
