format: 1
title: {en: Variants and exceptional routes, cs: Variantní a mimořádné cesty}
station: hradec-kralove
seat: st2
mode: practice
start: "06:00"
briefing:
  en: >-
    The first train takes a variant, which the order names. The others take routes that the interlocking does not
    have. Set the points, close the line's crossings by hand, check how the points lie, and report. Light calling-on
    only when the dispatcher authorises it, and afterwards report the train complete. The timetable is invented.
  cs: >-
    První vlak jede variantní cestou, kterou uvádí příkaz. Ostatní jedou cestami, které zabezpečovací zařízení
    nezná. Přestavte výhybky, uzavřete ručně přejezdy, zkontrolujte polohu výměn a podejte hlášení. Přivolávací
    návěst rozsviťte až se svolením výpravčího a potom ohlaste, že vlak vjel nebo odjel celý. Jízdní řád je
    smyšlený.
trains:
  - {number: Os 5210, from: Slezské Předměstí, arrive: "06:08", track: 8, via: 2b}
  - {number: Pn 62411, from: Předměřice, arrive: "06:17", track: 17, via: x1, length: 300}
  - {number: Lv 72004, to: Všestary, depart: "06:28", track: 53, via: x1, engine: yes}
