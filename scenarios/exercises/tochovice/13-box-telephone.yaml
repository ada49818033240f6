format: 1
title: {en: The box telephone is dead, cs: Porucha telefonu na stavědle}
station: tochovice
seat: st2
mode: lesson
start: "10:00"
books: false
briefing:
  en: >-
    Your telephone will fail while you are setting a route. Announce it by radio. The report that the
    route is set and clear is too weighty for the radio: shut the road first, then walk to the office
    and make it in person.
  cs: >-
    Při stavění cesty vám přestane fungovat telefon. Ohlaste to rádiem. Hlášení o postavené a volné
    cestě je pro rádio příliš závažné: nejdřív uzavřete přejezdy, pak dojděte do kanceláře a podejte je
    osobně.
trains:
  - {number: 7907, from: Březnice, arrive: "10:12", track: 3}
faults:
  - {kind: box-phone, target: st2, when: "st2: read-back", for: 15}
