format: 1
title: {en: The command instrument and the panel, cs: Řídicí přístroj a JOP}
station: hradec-kralove
seat: station-dispatcher
mode: lesson
start: "06:00"
briefing:
  en: >-
    You are the station dispatcher, with one train of an invented timetable. Name its track, give the line's
    direction to the neighbour, and order the route. After the read-back, command it and release its block.
    Northward you set the inner part of the route on the panel yourself. Start the train when its signals are
    clear, and put the instrument back behind it. Press h to go to each step, Enter to do it, and w to wait.
  cs: >-
    Jste staniční výpravčí a máte jeden vlak smyšleného jízdního řádu. Určete mu kolej, udělte sousedovi traťový
    souhlas a nařiďte vlakovou cestu. Po zopakování příkazu dejte povel a uvolněte návěstní hradlo.
    Na sever stavíte vnitřní část cesty sami na JOP. Vlak vypravte, až mu návěstidla dovolí jízdu, a přístroj
    za ním vraťte. Klávesa h vás zavede k dalšímu kroku, Enter jej provede a w čeká.
trains:
  - {number: Os 6250, from: Opatovice, to: Předměřice, arrive: "06:08", depart: "06:11", track: 2}
