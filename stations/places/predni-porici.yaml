# The junction Přední Poříčí, after its operating rules (obsluhovací řád) of 2002. `article` cites those rules.
# Kilometres fall from Tochovice to Březnice. Lengths are in metres and speeds in km/h.
format: 1
id: predni-porici
name: Přední Poříčí
kind: junction
forms: {from: z Předního Poříčí, to: do Předního Poříčí, at: v Předním Poříčí}
rule_book: OŘ Přední Poříčí
km: 56.636
about:
  en: >-
    A junction in the fields, where the branch from Rožmitál joins the single line. One keeper works
    its lever frame, but only for the route that the dispatcher at Březnice has commanded.
  cs: >-
    Odbočka v polích, kde se k jednokolejné trati připojuje trať od Rožmitálu. Stavědlový přístroj
    obsluhuje jeden dozorce, ale jen pro cestu, kterou mu nařídil výpravčí v Březnici.

# The branch counts its own kilometres, from Rožmitál.
chainages:
  branch: {km: 6.930, equals: 56.636, runs: against}

seats:
  keeper:
    role: keeper
    name: {en: Keeper, cs: Dozorce}
    about:
      en: Sets the commanded route, clears its signal when the section ahead is free, and gives the clear-back.
      cs: Staví nařízenou cestu, při volném oddílu obsluhuje návěstidlo a dává odhlášky.
    spoken: odbočka
    surname: Veselý
    km: 56.630
    view: [57.900, 55.400]
    area: [56.880, 56.323]
    article: 7

# `short` is the mark that column 5 of the keeper's book uses (art. 1). It names the routes too.
neighbours:
  Tochovice:
    {km: 59.741, short: Tv, surname: Novák, forms: {from: z Tochovic, to: do Tochovic, at: v Tochovicích}}
  Březnice:
    {km: 54.459, short: Bz, surname: Kučera, forms: {from: z Březnice, to: do Březnice, at: v Březnici}}
  Rožmitál:
    {km: 0, chainage: branch, short: Rz, forms: {from: z Rožmitálu, to: do Rožmitálu, at: v Rožmitále}}

lines:
  Tochovice: {speed: 75, wires: no, article: 2}
  Březnice: {speed: 75, wires: no, article: 2}
  Rožmitál: {speed: 50, working: D3, wires: no, article: 12}

# The places that lie past each neighbour, so that a timetable can give a train's real ends.
beyond:
  Tochovice: [Milín, Příbram, Jince, Lochovice, Zdice, Beroun, Praha]
  Březnice: [Blatná, Strakonice, Mirovice, Čimelice, Písek, Protivín, České Budějovice]

circuits:
  - [Březnice, keeper, Tochovice]

# The frame's levers, blocks and locking follow from the track (pattern 5007).
frame:
  command: Březnice
  bolts: [2]
  rail: points
  trap: trap
  rings: {Březnice: 1, keeper: 2, Tochovice: 3}
  article: 2

tracks:
  branch: {use: running, speed: 50, row: 1}
  link: {use: running, speed: 40, row: 1}
  trap: {use: siding, length: 103, speed: 10, row: 2, article: 7}

points:
  1: {km: 6.866, chainage: branch, fouling: 35, seats: [keeper], article: 5}
  2: {km: 56.636, fouling: 45, seats: [keeper], article: 5}

plan:
  - {from: Tochovice, to: 2 normal}
  - {from: 2 toe, to: Březnice}
  - {from: Rožmitál, to: 1 toe, track: branch}
  - {from: 1 reverse, to: 2 reverse, track: link}
  - {from: 1 normal, to: buffer 6.969, chainage: branch, track: trap}

signals:
  PrTL: {kind: distant, light: true, km: 57.565, line: Tochovice, announces: TL, article: 3}
  TL: {kind: home, light: true, km: 56.857, line: Tochovice, article: 3}
  PrRL: {kind: distant, light: true, km: 6.348, chainage: branch, line: Rožmitál, announces: RL, article: 3}
  RL: {kind: home, light: true, km: 6.695, chainage: branch, line: Rožmitál, article: 3}
  S: {kind: home, light: true, km: 56.323, line: Březnice, sight: 1000, article: 3}

# The insulated rail, which drops the signal and frees the block stop.
track_circuits:
  points: {between: [56.760, 56.560], article: 8}

# For the hours when nobody is here.
keys:
  2: {type: 22, rest: 2, article: 5}
locks:
  2: {on: points 2, key: 2, article: 5}

books:
  keepers-book:
    5: {en: "report · notes", cs: "hlášení · poznámky"}

# What the locking leaves to the rule book. `stavedlo prove` confirms each, and allows no other.
gaps:
  - conflict: [TL, S]
    while: service unstaffed
    article: 5
    why:
      en: With no keeper, both stay clear, and the two stations keep trains apart by telephone.
      cs: Ve výluce služby dovolují obě jízdu a vlaky zabezpečují obě stanice telefonicky.

# The article behind each grading rule. Any other rule rests on the general operating rules.
rules:
  section-occupied: 7
  clear-back-missing: 7
  no-look: 7
  wrong-track: 7
  delay: 7
  fault-unannounced: 2
  read-back: 8
  false-report: 8
  unauthorised: 8
  complete-unreported: 8
  bell-untested: 9
  no-permit: 10
  permit-kept: 10
  unstaffed-hours: 5
  handover: 1

scale:
  - [63.566, 0]
  - [59.741, 2]
  - [57.900, 7]
  - [57.565, 14]
  - [57.218, 24]
  - [56.871, 37]
  - [56.857, 38]
  - [56.700, 50]
  - [56.636, 60]
  - [56.597, 68]
  - [56.323, 78]
  - [55.400, 96]
  - [54.459, 100]

assumptions:
  - en: The locking table (annex 11) is missing. Ours follows from the track, with the full sequence of pattern 5007.
    cs: Závěrová tabulka (příloha 11) chybí. Naše je odvozena z kolejiště, s úplnou obsluhou vzoru 5007.
  - en: The rules of Tochovice put the junction at km 56.644, and these put its points at 56.636. The points are used.
    cs: Staniční řád Tochovic klade odbočku do km 56,644, tento řád její výhybku do km 56,636. Platí výhybka.
  - en: >-
      Rožmitál is taken to be at km 0, and points 2 at km 6.930 of the branch. The branch is run at
      50 km/h and the curve onto it at 40.
    cs: Rožmitál klademe do km 0 a výhybku 2 do km 6,930 odbočné trati. Po ní se jezdí 50 km/h, obloukem 40.
  - en: The insulated rail, the fouling marks and how far the keeper sees are our estimate. The surnames are invented.
    cs: Izolovaná kolejnice, námezníky a dohlednost dozorce jsou náš odhad. Příjmení jsou smyšlená.
  - en: >-
      TL and RL are also the distants of Březnice's home signal, and Březnice's starter is the distant of
      S (art. 3). Those two are not modelled: the home is taken to be clear, and S is seen from 1,000 m.
    cs: >-
      TL a RL jsou zároveň předvěstmi vjezdového návěstidla Březnice a její odjezdové návěstidlo je předvěstí
      S (čl. 3). Ta dvě nemodelujeme: vjezd bereme jako volný a S je vidět na 1000 m.
  - en: >-
      The dispatcher whom Březnice sends (art. 8, 10) takes 15 minutes to come, brings the permit for the
      section to Tochovice, and passes trains on calling-on. Whoever holds the seat then plays that dispatcher.
    cs: >-
      Výpravčí, kterého posílá Březnice (čl. 8, 10), přijede za 15 minut, přiveze povolenku pro oddíl do
      Tochovic a vlaky propouští na přivolávací návěst. Kdo sedí na odbočce, hraje pak tohoto výpravčího.
  - en: With no contact, trains go in the order of the timetable, and each permit goes to whoever sends the next.
    cs: Za nemožného dorozumění jedou vlaky v pořadí jízdního řádu a povolenka putuje k tomu, kdo vypraví další.
  - en: >-
      Annex 35, on the unstaffed hours, is missing. Here the main line's signals then stand clear, trains run
      from station to station, and the branch is shut.
    cs: >-
      Příloha 35 o výluce služby chybí. Zde při ní návěstidla hlavní trati dovolují jízdu, vlaky jezdí
      v mezistaničním oddílu a odbočná trať je uzavřena.
  - en: A PMD enters the trap from the branch, on calling-on, and ends its run there.
    cs: PMD vjíždí na odvratnou kolej z odbočné trati na přivolávací návěst a tam jízdu končí.
