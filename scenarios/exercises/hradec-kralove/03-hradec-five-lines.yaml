format: 1
title: {en: Five lines, cs: Pět tratí}
station: hradec-kralove
seat: line-dispatcher
mode: lesson
start: "06:00"
briefing:
  en: >-
    You are the line dispatcher, with two trains of an invented timetable. Accept a train once the station
    dispatcher has named its track. Offer it onward, and consent to its departure only after the acceptance.
    The line blocks give their own clear-backs, but Slezské Předměstí needs one by telephone.
    Press h to go to each step, Enter to do it, and w to wait.
  cs: >-
    Jste traťový výpravčí a máte dva vlaky smyšleného jízdního řádu. Vlak přijměte, až mu staniční výpravčí určí
    kolej. Nabídněte jej dál a souhlas k odjezdu dejte až po přijetí. Traťová zařízení dávají odhlášku sama,
    ale Slezské Předměstí ji potřebuje telefonem.
    Klávesa h vás zavede k dalšímu kroku, Enter jej provede a w čeká.
trains:
  - {number: Os 5210, from: Slezské Předměstí, to: Praskačka, arrive: "06:08", depart: "06:11", track: 6}
  - {number: Os 5211, from: Opatovice, to: Slezské Předměstí, arrive: "06:18", depart: "06:21", track: 6}
