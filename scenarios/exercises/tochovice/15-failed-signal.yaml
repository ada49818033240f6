format: 1
title: {en: A signal will not clear, cs: Návěstidlo nejde postavit}
station: tochovice
seat: st1
mode: lesson
start: "12:00"
books: false
briefing:
  en: >-
    A signal is only an arm on a long wire, and wires break. Announce the fault and wait for the
    dispatcher's word. Then walk out to the signal and call the train in by hand. Nothing locks the
    route now but your own care.
  cs: >-
    Návěstidlo je jen rameno na dlouhém drátě a dráty se trhají. Ohlaste poruchu a vyčkejte na svolení
    výpravčího. Pak dojděte k návěstidlu a přivolejte vlak ruční návěstí. Cestu teď hlídá jen vaše
    pozornost.
trains:
  - {number: 7908, from: Milín, arrive: "12:12", track: 1}
faults:
  - {kind: signal, target: ML, at: "12:00", until: "12:22"}
