format: 1
title: {en: A dead wire and a blind panel, cs: Bez napětí a bez kontroly}
station: hradec-kralove
seat: station-dispatcher
mode: practice
start: "06:00"
briefing:
  en: >-
    A section of the overhead line goes dead. Have the pantographs lowered, keep electric trains on live tracks, and
    send a diesel pilot for one that is caught. Then a track circuit in the middle area fails: order that route on
    calling-on, throw its points one by one, look, and note the counter. The timetable is invented.
  cs: >-
    Jeden trakční úsek zůstane bez napětí. Nechte stáhnout sběrače, elektrické vlaky veďte po kolejích pod napětím a
    pro vlak, který uvízl, pošlete motorovou lokomotivu. Pak selže kolejový obvod ve Středu: nařiďte cestu na
    přivolávací návěst, přestavte výhybky jednotlivě, rozhlédněte se a zapište stav počítadla. Jízdní řád je
    smyšlený.
trains:
  - {number: Pn 62412, to: Opatovice, depart: "06:08", track: 11, length: 450, electric: yes}
  - {number: Pn 62413, from: Praskačka, to: Slezské Předměstí, arrive: "06:14", depart: "06:24", track: 9, length: 300, electric: yes}
  - {number: Os 6209, from: Předměřice, to: Opatovice, arrive: "06:36", depart: "06:38", track: 1, length: 80, electric: yes}
faults:
  - {kind: overhead, target: 3, at: "06:01", until: "06:26"}
  - {kind: track-circuit, target: V51, at: "06:28", until: "06:42"}
