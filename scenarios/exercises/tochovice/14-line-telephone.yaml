format: 1
title: {en: The line telephone is dead, cs: Porucha traťového telefonu}
station: tochovice
seat: dispatcher
mode: lesson
start: "11:00"
books: false
briefing:
  en: >-
    You will pick up the telephone to offer a train, and hear nothing. That is not yet an emergency. Try
    the substitute connections: if one answers, the telephone block goes on over it, word for word as
    before.
  cs: >-
    Zvednete sluchátko, abyste nabídli vlak, a neuslyšíte nic. To ještě není nouze. Zkuste náhradní
    spojení: pokud se některé ozve, jede se dál na telefonické dorozumívání slovo od slova jako dřív.
trains:
  - {number: 7909, to: Milín, depart: "11:08", track: 1}
faults:
  - {kind: line-phone, target: Milín, at: "11:00", until: "11:18"}
