format: 1
title: {en: The south box, cs: Stavědlo Jih}
station: hradec-kralove
seat: st1
mode: lesson
start: "06:00"
briefing:
  en: >-
    You work St 1. One train of an invented timetable comes from Opatovice and turns back to Praskačka.
    Read each order back, set the points and look. When the indicator shows the same route, pull its lever,
    lock the route block and clear the signal: the locking is your report. Behind the train, see its tail
    and put everything back. Press h to go to each step, Enter to do it, and w to wait.
  cs: >-
    Sloužíte na St 1. Jeden vlak smyšleného jízdního řádu přijede z Opatovic a obrací do Praskačky.
    Každý příkaz zopakujte, přestavte výhybky a rozhlédněte se. Když číselník ukáže tutéž cestu, přeložte její
    závěrník, uzavřete závěr výměn a postavte návěstidlo: závěr je vaším hlášením. Za vlakem zjistěte jeho konec
    a vše vraťte. Klávesa h vás zavede k dalšímu kroku, Enter jej provede a w čeká.
trains:
  - {number: Os 6200, from: Opatovice, to: Praskačka, arrive: "06:08", depart: "06:14", track: 1}
