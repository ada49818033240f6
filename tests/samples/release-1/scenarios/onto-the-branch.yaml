format: 1
title: {en: To Rožmitál and back, cs: Do Rožmitálu a zpět}
station: ../stations/predni-porici.yaml
seat: keeper
mode: lesson
start: "07:00"
briefing:
  en: >-
    The branch to Rožmitál has no staff: Březnice runs it, and tells you when to expect its trains. Both
    sets of points must go over. At rest, points 1 lead into a short trap, so that nothing can roll off
    the branch onto the main line. Keep your book as you go.
  cs: >-
    Na trati do Rožmitálu nikdo neslouží: řídí ji Březnice a ta vám ohlásí, kdy její vlaky čekat.
    Přestavit se musí obě výhybky. V základní poloze vede výhybka 1 na krátkou odvratnou kolej, aby z
    odbočné trati nic neujelo na hlavní. Průběžně veďte zápisník.
trains:
  - {number: 17940, from: Březnice, to: Rožmitál, pass: "07:07", length: 14}
  - {number: 17941, from: Rožmitál, to: Březnice, pass: "07:29", length: 14}
