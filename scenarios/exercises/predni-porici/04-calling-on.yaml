format: 1
title: {en: Calling-on, cs: Přivolávací návěst}
station: predni-porici
seat: keeper
mode: practice
start: "09:00"
briefing:
  en: >-
    Signal S will not clear. Report the fault. From then on each train needs a spoken order and your
    report, entered in column 5. Toward Tochovice you must also say that the last clear-back is in. Only
    at the dispatcher's word may you light the calling-on signal.
  cs: >-
    Návěstidlo S nepůjde postavit. Ohlaste poruchu. Od té chvíle potřebuje každý vlak telefonický příkaz
    a vaše hlášení, zapsané do sloupce 5. Směrem do Tochovic navíc ohlásíte, že došla poslední odhláška.
    Přivolávací návěst smíte rozsvítit až na rozkaz výpravčího.
trains:
  - {number: 7907, from: Březnice, to: Tochovice, pass: "09:09"}
  - {number: 17944, from: Březnice, to: Rožmitál, pass: "09:20", length: 14}
faults:
  - {kind: signal, target: S, until: "09:26"}
