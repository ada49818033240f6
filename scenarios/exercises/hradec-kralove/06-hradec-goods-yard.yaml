format: 1
title: {en: Pins and hand points, cs: Odvraty a ruční výhybky}
station: hradec-kralove
seat: st1
mode: practice
start: "06:00"
briefing:
  en: >-
    Goods trains use the far tracks. For one that comes in from the north, turn the points at your end away from its
    track, pin them and say that you understand. A departure from tracks 19 to 31 runs over hand points: have them
    guarded, and report the route by telephone before the dispatcher releases it. The timetable is invented.
  cs: >-
    Nákladní vlaky jezdí po zadních kolejích. Pro vlak od severu přestavte výhybky na svém zhlaví do odvratu,
    zajistěte je a ohlaste, že rozumíte. Odjezd z kolejí 19 až 31 vede přes ruční výhybky: nechte je střežit a cestu
    ohlaste telefonem dříve, než ji výpravčí uvolní. Jízdní řád je smyšlený.
trains:
  - {number: Pn 61040, from: Předměřice, to: Opatovice, arrive: "06:09", depart: "06:22", track: 21, length: 380}
  - {number: Sv 5524, to: Všestary, depart: "06:15", track: 5a, via: 7b}
  - {number: Pn 60022, to: Předměřice, depart: "06:28", track: 27, length: 300}
