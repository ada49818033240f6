format: 1
title: {en: Departure to Milín, cs: Odjezd do Milína}
station: tochovice
seat: st1
mode: practice
start: "09:00"
books: false
briefing:
  en: >-
    Now without a guide, though h still gives a hint. Read the order back (t), look (l), lower both
    barriers and report. When the window turns white and the bell rings, clear SM and ring twice (b).
    See the tail signal (e), put everything back, and open the roads when you are told.
  cs: >-
    Teď bez průvodce, i když h stále napoví. Zopakujte příkaz (t), rozhlédněte se (l), spusťte oboje
    závory a podejte hlášení. Až okénko zbělá a zazní zvonek, postavte SM a dvakrát zazvoňte (b).
    Zjistěte koncovou návěst (e), vše vraťte a přejezdy otevřete na pokyn výpravčího.
trains:
  - {number: 7905, to: Milín, depart: "09:06", track: 1}
