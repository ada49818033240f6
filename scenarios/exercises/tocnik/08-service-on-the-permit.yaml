format: 1
title: {en: Service on the permit, cs: Obsluha s povolenkou}
station: tocnik
seat: dispatcher
mode: practice
start: "07:45"
briefing:
  en: >-
    A storm has put out the line block, and the telephones to Švihov will follow. With both gone, only
    the end that holds the permit sends trains, on sight and with order V. The siding may be served only
    while the permit is at Klatovy.
  cs: >-
    Bouřka vyřadila automatické hradlo a brzy umlčí i telefony do Švihova. Pak vypravuje vlaky jen
    stanice, která má povolenku, a to podle rozhledu na rozkaz V. Nákladiště lze obsloužit, jen je-li
    povolenka v Klatovech.
trains:
  - {number: 7502, from: Klatovy, to: Švihov, pass: "08:00"}
  - {number: 7503, from: Švihov, to: Klatovy, pass: "08:28"}
  - number: 88551
    from: Klatovy
    to: Točník
    arrive: "08:50"
    depart: "09:15"
    length: 16
    service: return
    wagons:
      - {name: Eas, from: train, to: 3}
  - {number: 7504, from: Klatovy, to: Švihov, pass: "09:35"}
  - {number: 7505, from: Švihov, to: Klatovy, pass: "10:10"}
faults:
  - {kind: line-block, at: "07:46", until: "10:30"}
  - {kind: no-contact, target: Švihov, at: "08:14", until: "10:30"}
