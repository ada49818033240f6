format: 1
title: {en: Your first train, cs: Váš první vlak}
station: tochovice
seat: st1
mode: lesson
start: "06:00"
books: false
briefing:
  en: >-
    Five minutes, and you need to know nothing. A train cannot steer or stop quickly, so someone must
    make its way safe. You are that someone. Shut the road, check the track, and raise the signal that
    lets one train in. The levers are locked with keys, and each key comes free only when the step
    before it is done. The blue line at the bottom names each step: press h to go to it, and Enter to
    do it. Press w when there is nothing to do. The clock waits for you.
  cs: >-
    Pět minut, a nemusíte nic znát. Vlak neumí zatočit ani rychle zastavit, proto mu někdo musí
    zabezpečit cestu. Ten někdo jste vy. Uzavřete přejezdy, prohlédněte kolej a postavte návěstidlo,
    které pustí jeden vlak do stanice. Páky jsou zamčené a každý klíč se uvolní až po předchozím kroku.
    Modrý řádek dole vždy řekne, co dál: klávesa h vás tam zavede a Enter krok provede. Když není co
    dělat, stiskněte w. Hodiny na vás počkají.
trains:
  - {number: 7902, from: Milín, arrive: "06:10", track: 1}
