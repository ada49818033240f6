format: 1
title: {en: The north box, cs: Stavědlo Sever}
station: hradec-kralove
seat: st2
mode: lesson
start: "06:00"
briefing:
  en: >-
    You work St 2. One train of an invented timetable comes from Slezské Předměstí to track 6, and turns back to
    Všestary. Each route has two parts, and the dispatcher sets the inner one. So your indicator shows only the
    link between them: 6b, 2b or 13b. A signal clears once its crossings have shut.
    Press h to go to each step, Enter to do it, and w to wait.
  cs: >-
    Sloužíte na St 2. Jeden vlak smyšleného jízdního řádu přijede ze Slezského Předměstí na 6. kolej a obrací do
    Všestar. Každá cesta má dvě části a vnitřní staví výpravčí. Číselník vám proto ukáže jen kolej, která je
    spojuje: 6b, 2b nebo 13b. Návěstidlo se rozsvítí, až se uzavřou jeho přejezdy.
    Klávesa h vás zavede k dalšímu kroku, Enter jej provede a w čeká.
trains:
  - {number: Os 5244, from: Slezské Předměstí, to: Všestary, arrive: "06:08", depart: "06:14", track: 6}
