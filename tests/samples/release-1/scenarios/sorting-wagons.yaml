format: 1
title: {en: Sorting wagons, cs: Třídění vozů}
station: ../stations/tocnik.yaml
seat: guard
mode: practice
start: "12:52"
briefing:
  en: >-
    The empty wagon that you must collect stands at the far end of the ACHP siding, behind one that
    stays. The siding is a dead end, so the line is your only other track. Wagons left there need a hand
    brake, and those in the siding need chocks. The job sheet shows where each wagon stands and where it
    is wanted.
  cs: >-
    Prázdný vůz, který máte odvézt, stojí na konci vlečky ACHP za vozem, který zůstává. Nákladiště je
    kusé, takže jedinou další kolejí je trať. Vozy na ní musí mít utaženou ruční brzdu, vozy v
    nákladišti podložky. V úkolu vidíte, kde každý vůz stojí a kam patří.
trains:
  - number: 88553
    from: Klatovy
    to: Točník
    arrive: "13:00"
    depart: "14:10"
    length: 16
    service: return
    wagons:
      - {name: Zas, from: train, to: ACHP}
      - {name: Gbs, from: 3, to: 3}
      - {name: Uacs, from: ACHP, to: train}
