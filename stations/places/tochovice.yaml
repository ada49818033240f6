# Tochovice, after its station rules (staniční řád) of 2006. `article` cites those rules.
# Kilometres fall from Milín to Březnice. Lengths are in metres and speeds in km/h.
format: 1
id: tochovice
name: Tochovice
forms: {from: z Tochovic, to: do Tochovic, at: v Tochovicích}
rule_book: SŘ Tochovice
km: 59.741
about:
  en: >-
    A passing station on the single line from Zdice to Protivín, with semaphore signals and hand
    points secured by key locks. Nothing here detects a train: people look, and tell each other.
  cs: >-
    Mezilehlá stanice na jednokolejné trati Zdice–Protivín s mechanickými návěstidly a ručně
    stavěnými výhybkami, které zajišťují výměnové zámky. Vlak tu nic nehlásí: lidé se dívají a telefonují.

seats:
  dispatcher:
    role: dispatcher
    name: {en: Dispatcher, cs: Výpravčí}
    about:
      en: Agrees trains with the neighbours, orders routes, releases the signals and starts trains.
      cs: Sjednává jízdy vlaků se sousedy, nařizuje vlakové cesty, uvolňuje návěstidla a vypravuje vlaky.
    surname: Novák
    km: 59.741
    view: [60.600, 59.150]
    area: [59.965, 59.680]
    article: 75
  st1:
    role: signaller
    name: St 1
    about:
      en: The signal box at the Milín end. Sets points, works two crossings and pulls three signal levers.
      cs: Stavědlo na milínském zhlaví. Staví výhybky, obsluhuje dva přejezdy a tři návěstní páky.
    spoken: první stavědlo
    surname: Dvořák
    km: 60.325
    view: [61.900, 59.560]
    area: [60.468, 59.965]
    article: 75
  st2:
    role: signaller
    name: St 2
    about:
      en: The signal box at the Březnice end. Its signals stay locked until the road beside it is shut.
      cs: Stavědlo na březnickém zhlaví. Jeho návěstidla jsou zamčená, dokud není uzavřen přejezd u stavědla.
    spoken: druhé stavědlo
    surname: Černý
    km: 59.512
    view: [60.270, 57.800]
    area: [59.680, 59.267]
    article: 75
  shunter:
    role: shunter
    name: {en: Shunter, cs: Posunovač}
    surname: Král
    km: 59.850
    view: [60.500, 59.250]
    article: 22

neighbours:
  Milín: {km: 66.237, surname: Svoboda, forms: {from: z Milína, to: do Milína, at: v Milíně}}
  Přední Poříčí:
    km: 56.644
    surname: Veselý
    forms: {from: z Předního Poříčí, to: do Předního Poříčí, at: v Předním Poříčí}
    article: 31B
  Březnice: {km: 54.459, surname: Kučera, forms: {from: z Březnice, to: do Březnice, at: v Březnici}}

lines:
  Milín: {box: st1, speed: 75, wires: no, article: 83}
  Březnice: {box: st2, speed: 75, posts: [Přední Poříčí], wires: no, article: 83}

# The places that lie past each neighbour, so that a timetable can give a train's real ends.
beyond:
  Milín: [Příbram, Jince, Lochovice, Zdice, Beroun, Praha]
  Březnice: [Rožmitál, Blatná, Strakonice, Mirovice, Čimelice, Písek, Protivín, České Budějovice]

circuits:
  - [dispatcher, st1, st2]
  - [dispatcher, Milín]
  - [dispatcher, Přední Poříčí, Březnice]
bells: [[dispatcher, st1], [dispatcher, st2]]

# `row` is the line of the diagram, counted from the main line downward.
tracks:
  1: {use: running, length: 693, speed: 75, row: 0, between: [60.259, 59.566], platform: 100, article: 21}
  3: {use: running, length: 646, speed: 40, row: -1, between: [60.259, 59.613], platform: 90, article: 21}
  2: {use: siding, length: 197, speed: 10, row: 1, article: 21}
  2a: {use: siding, length: 305, speed: 10, row: 1, article: 21}
  5: {use: siding, length: 614, speed: 10, row: -2, article: 21}
  5a: {use: siding, length: 35, speed: 10, row: -2, article: 21}
  7: {use: siding, length: 175, speed: 10, row: -3, article: 21}
  7a: {use: siding, length: 173, speed: 10, row: -3, article: 21}

# `fouling` is the distance to the fouling mark. The first seat keeps the keys (art. 26).
points:
  1: {km: 60.343, seats: [st1], article: 22}
  2: {km: 60.305, fouling: 46, seats: [st1], article: 22}
  3: {km: 59.965, seats: [dispatcher, shunter], article: 22}
  4: {km: 59.895, seats: [dispatcher, shunter], article: 22}
  5: {km: 59.710, fouling: 35, seats: [st2, shunter], article: 22}
  6: {km: 59.680, seats: [dispatcher, shunter], article: 22}
  7: {km: 59.645, fouling: 36, seats: [st2, shunter], article: 22}
  8: {km: 59.600, fouling: 55, seats: [st2, shunter], article: 22}
  9: {km: 59.570, fouling: 43, seats: [st2], rest: reverse, article: 22}
  10: {km: 59.522, fouling: 44, seats: [st2], article: 22}
derailers:
  Vk1: {km: 60.295, track: 5, seats: [st1, shunter], article: 22}
  Vk2: {km: 59.728, track: 2, seats: [dispatcher, shunter], article: 22}

plan:
  - {from: Milín, to: 1 toe}
  - {from: 1 normal, to: 2 toe}
  - {from: 2 normal, to: 3 toe, track: 1}
  - {from: 3 normal, to: 6 normal, track: 1}
  - {from: 6 toe, to: 10 normal, track: 1}
  - {from: 10 toe, to: Březnice}
  - {from: 2 reverse, to: 9 reverse, track: 3}
  - {from: 9 toe, to: 10 reverse, track: 3}
  - {from: 1 reverse, to: 7 normal, track: 5}
  - {from: 7 toe, to: 8 toe, track: 5}
  - {from: 8 reverse, to: 9 normal, track: 5}
  - {from: 8 normal, to: buffer 59.510, track: 5a}
  - {from: buffer 59.856, to: 5 toe, track: 7}
  - {from: 5 reverse, to: 7 reverse, track: 7}
  - {from: 5 normal, to: buffer 59.502, track: 7a}
  - {from: 3 reverse, to: 4 reverse, track: 2}
  - {from: buffer 60.240, to: 4 normal, track: 2a}
  - {from: 4 toe, to: 6 reverse, track: 2}

# Each signal has a lever in its line's box. Each home and starter has a block too (art. 31A).
signals:
  PrML: {kind: distant, km: 61.170, line: Milín, announces: ML, article: 32}
  ML: {kind: home, km: 60.468, line: Milín, article: 32}
  SM: {kind: starter, km: 60.346, line: Milín, sight: 900, article: 32}
  PrS: {kind: distant, km: 58.565, line: Březnice, announces: S, article: 32}
  S: {kind: home, km: 59.267, line: Březnice, article: 32}
  L1-3: {kind: starter, km: 59.569, line: Březnice, sight: 900, tracks: [1, 3], article: 32}
  PP-TL: {kind: post, km: 56.857, line: Březnice, post: Přední Poříčí, faces: outbound, sight: 1000}
  PP-S: {kind: post, km: 56.323, line: Březnice, post: Přední Poříčí, faces: inbound, sight: 1000}

# When each may reopen: once the train is `past` it, is seen `complete`, or is `reported` past.
crossings:
  61.073: {line: Milín, inbound: complete, outbound: reported, article: 87}
  60.668: {line: Milín, inbound: complete, outbound: reported, article: 87}
  59.506: {line: Březnice, inbound: past, outbound: past, article: 87}
  58.930: {line: Březnice, inbound: complete, outbound: reported, article: 87}

keys:
  1: {type: 3, tag: square, rest: 1t, article: 22}
  1t/1: {type: 9, tag: square, rest: Vk1, article: 22}
  Vk1/1t/1: {type: 23, tag: circle, rest: central-1, article: 22}
  2: {type: 6, tag: square, rest: 2t, article: 22}
  2t/2: {type: 5, tag: square, rest: central-1, article: 22}
  2r: {type: 19, tag: triangle, rest: 2r, article: 22}
  3: {type: 2, tag: square, rest: 3t, article: 22}
  3t/3: {type: 66, tag: square, rest: 4, article: 22}
  4/3t/3: {type: 76, tag: square, rest: ring, article: 22}
  6: {type: 15, tag: square, rest: 6t, article: 22}
  6t/6: {type: 66, tag: square, rest: Vk2, article: 22}
  Vk2/6t/6: {type: 20, tag: circle, rest: ring, article: 22}
  7: {type: 12, tag: square, rest: 5, article: 22}
  5/7: {type: 66, tag: square, rest: central-2, article: 22}
  8: {type: 2, tag: tree, rest: central-2, article: 22}
  9r: {type: 57, tag: triangle, rest: central-2, article: 22}
  10: {type: 14, tag: square, rest: 10t, article: 22}
  10t/10: {type: 17, tag: square, rest: central-2, article: 22}
  10r: {type: 89, tag: triangle, rest: 10r, article: 22}
  ring: {carries: [4/3t/3, Vk2/6t/6], rest: dispatcher, article: 31A}
  block-ML: {rest: block-ML, article: 77}
  block-SM: {rest: block-SM, article: 77}
  K1: {rest: winch, article: 77}
  K2: {rest: emz, article: 77}
  lever-ML: {rest: central-1, article: 77}
  lever-SM: {rest: central-1, article: 77}
  lever-S: {rest: central-2, article: 77}
  lever-L1-3: {rest: central-2, article: 77}

# A lock gives up its `key` only while the thing that it is `on` is in `position`, and then holds
# the thing still. A lock that also `takes` a second key frees either one only while it holds both.
locks:
  1: {on: points 1, key: 1, article: 22}
  1t: {on: points 1, key: 1t/1, takes: 1, article: 22}
  Vk1: {on: derailer Vk1, key: Vk1/1t/1, takes: 1t/1, article: 22}
  2: {on: points 2, key: 2, article: 22}
  2t: {on: points 2, key: 2t/2, takes: 2, article: 22}
  2r: {on: points 2, position: reverse, key: 2r, article: 22}
  3: {on: points 3, key: 3, article: 22}
  3t: {on: points 3, key: 3t/3, takes: 3, article: 22}
  4: {on: points 4, key: 4/3t/3, takes: 3t/3, article: 22}
  6: {on: points 6, key: 6, article: 22}
  6t: {on: points 6, key: 6t/6, takes: 6, article: 22}
  Vk2: {on: derailer Vk2, key: Vk2/6t/6, takes: 6t/6, article: 22}
  7: {on: points 7, key: 7, article: 22}
  5: {on: points 5, key: 5/7, takes: 7, article: 22}
  8: {on: points 8, key: 8, article: 22}
  9r: {on: points 9, position: reverse, key: 9r, article: 22}
  10: {on: points 10, key: 10, article: 22}
  10t: {on: points 10, key: 10t/10, takes: 10, article: 22}
  10r: {on: points 10, position: reverse, key: 10r, article: 22}
  plug-ML: {on: block ML, position: red, key: ring, seats: dispatcher, article: 31A}
  plug-S: {on: block S, position: red, key: ring, seats: dispatcher, article: 31A}
  block-ML: {on: block ML, position: white, key: block-ML, article: 77}
  block-SM: {on: block SM, position: white, key: block-SM, article: 77}
  winch: {on: barrier 59.506, position: down, key: K1, article: 77}
  emz: {key: K2, takes: K1, seats: st2, article: 77}
  lever-ML: {on: lever ML, key: lever-ML, article: 77}
  lever-SM: {on: lever SM, key: lever-SM, article: 77}
  lever-S: {on: lever S, key: lever-S, article: 77}
  lever-L1-3: {on: lever L1-3, key: lever-L1-3, article: 77}

# A result key comes out while the lock holds the keys listed, and then traps them.
# An inner list means any one of its keys.
central_locks:
  central-1:
    seat: st1
    article: 31A
    frees:
      lever-ML: [Vk1/1t/1, [2t/2, 2r], block-ML, lever-SM]
      lever-SM: [Vk1/1t/1, [2t/2, 2r], block-SM, lever-ML]
  central-2:
    seat: st2
    article: 31A
    frees:
      lever-S: [5/7, 8, 9r, [10t/10, 10r], K2, lever-L1-3]
      lever-L1-3: [5/7, 8, 9r, [10t/10, 10r], K2, lever-S]

working:
  clear_by: 20  # art. 71
  priority: Březnice  # art. 79
  shunting_ends: 7  # minutes before an arrival, art. 104

# What the locking leaves to the rule book. `stavedlo prove` confirms each, and allows no other.
gaps:
  - crossing: 61.073
    article: 87
    why: &untied
      en: Its barriers are tied to no signal. The signaller must lower them first.
      cs: Jeho závory nejsou závislé na návěstidlech. Signalista je musí spustit předem.
  - {crossing: 60.668, article: 87, why: *untied}
  - {crossing: 58.930, article: 87, why: *untied}
  - points: 3
    signals: SM
    article: 26
    why: &keyed
      en: Their key is on the dispatcher's ring, which is held only for an arrival.
      cs: Jejich klíč je na kroužku výpravčího, a ten je uzamčen jen při vjezdu.
  - {points: 6, signals: L1-3, article: 26, why: *keyed}

# The article behind each grading rule. Any other rule rests on the general operating rules.
rules:
  crossing-open: 87
  crossing-reopened: 87
  passed-too-soon: 87
  expected-untold: 63
  no-look: 77
  no-order: 77
  track-occupied: 75
  false-report: 77
  wrong-track: 77
  signal-onto-occupied: 75
  release-unreported: 77
  bell-code: 77
  distant-left-on: 77
  route-taken-back: 77
  points-under-train: 77
  points-unlocked: 25
  keys-not-kept: 26
  block-returned-early: 71
  tail-unseen: 71
  clear-back-early: 71
  through-order: 77
  priority: 79
  shunting-late: 104
  not-restored: 77
  two-arrivals: 79
  report-not-in-person: 75
  unauthorised: 32
  signals-unlit: 32
  complete-unreported: 71
  incomplete-train: 71
  tags: 72
  no-permit: 95
  shunt-unallowed: 102
  vehicles-unsecured: 65A
  handover: 60
  change-untold: 67

# Columns that art. 63 re-heads.
books:
  register:
    10: St 1
    11: St 2
    12: {en: box told, cs: hlášeno stavědlu}
    17: {en: train complete, cs: vlak celý}
  route-book:
    4: {en: train complete, cs: vlak celý}

# Where each kilometre falls across the diagram, from 0 to 100.
scale:
  - [66.237, 0]
  - [61.700, 4]
  - [61.170, 8]
  - [61.073, 11]
  - [60.668, 20]
  - [60.468, 24]
  - [60.346, 27.5]
  - [60.343, 29]
  - [60.305, 33]
  - [60.259, 35]
  - [59.965, 43]
  - [59.895, 47]
  - [59.728, 58]
  - [59.710, 61]
  - [59.680, 63]
  - [59.645, 66]
  - [59.600, 70]
  - [59.570, 73.5]
  - [59.522, 77]
  - [59.502, 81]
  - [59.267, 85]
  - [58.930, 90]
  - [58.565, 94]
  - [58.000, 97]
  - [54.459, 100]

assumptions:
  - en: The rules have no track plan. This one is inferred from art. 21, 22, 25 and 32.
    cs: Staniční řád nemá plánek kolejiště. Tento je odvozen z čl. 21, 22, 25 a 32.
  - en: >-
      Only points 1 and 10 can be placed from the rules. The other points, the derailers, the fouling
      marks and both boxes are placed to fit the tracks' lengths.
    cs: >-
      Ze staničního řádu lze určit jen polohu výhybek 1 a 10. Ostatní výhybky, výkolejky, námezníky
      a obě stavědla jsou umístěny podle délek kolejí.
  - en: >-
      The crossing by St 2 is at km 59.506 in art. 31C and 87, but at 59.502 and 59.902 in art. 77.
      It is taken to be one crossing, 59.506.
    cs: >-
      Přejezd u St 2 je v čl. 31C a 87 v km 59,506, v čl. 77 však v km 59,502 a 59,902.
      Bereme jej jako jeden přejezd, 59,506.
  - en: >-
      No locking table is given. The central locks' tables, the state at rest, and the rule that one
      end has only one block white at a time are inferred.
    cs: >-
      Závěrová tabulka chybí. Tabulky ústředních zámků, základní stav a výluka hradel jednoho zhlaví
      jsou odvozeny.
  - en: Each end has two plug locks (art. 31A), but art. 77 uses one ring. Each end has one here.
    cs: Každé zhlaví má dva zástrčkové zámky (čl. 31A), čl. 77 však používá jeden kroužek. Zde má každé jeden.
  - en: Key types 66 and 2 each occur more than once. Here a key fits only its own locks.
    cs: Typy klíčů 66 a 2 se opakují. Zde jde každý klíč jen do svých zámků.
  - en: The buffer stops' kilometres for tracks 7 and 7a do not fit those tracks' lengths. The lengths are used.
    cs: Polohy zarážedel kolejí 7 a 7a neodpovídají délkám těchto kolejí. Platí délky.
  - en: >-
      The kilometres of Milín and Březnice and the line speed of 75 km/h come from public line tables.
      Track 3 is taken at 40 km/h.
    cs: >-
      Polohy Milína a Březnice a traťová rychlost 75 km/h jsou z veřejných tabulek tratí.
      Na 3. kolej se jezdí 40 km/h.
  - en: >-
      Art. 22 gives points 3 to 8 and the derailers to the shunting crew. Here whoever keeps their
      keys (art. 26) can work them too.
    cs: >-
      Čl. 22 svěřuje výhybky 3 až 8 a výkolejky posunové četě. Zde je může obsloužit i ten, kdo má
      v úschově jejich klíče (čl. 26).
  - en: >-
      A train that must wait stops short of the fouling mark or the starter. The end-of-route boards
      of art. 32 are not modelled.
    cs: >-
      Čekající vlak zastaví před námezníkem nebo odjezdovým návěstidlem. Návěsti Konec vlakové cesty
      z čl. 32 nejsou modelovány.
  - en: How far each seat and each driver can see is our estimate. The surnames on the telephone are invented.
    cs: Dohlednost z pracovišť i z vlaku je náš odhad. Příjmení v telefonu jsou smyšlená.
  - en: The junction's signals stand clear whenever the section beyond them is free.
    cs: Návěstidla odbočky dovolují jízdu, kdykoli je oddíl za nimi volný.
  - en: >-
      The boxes share one telephone circuit, so a fault on it stops them all. Once it is announced they
      speak by radio, and only the route report is made in person (art. 75).
    cs: >-
      Stavědla mají společný telefonní okruh, porucha tedy umlčí všechna. Po ohlášení se mluví
      rádiem a osobně se podává jen hlášení o vlakové cestě (čl. 75).
  - en: On a substitute connection (art. 73), Březnice passes on the junction's messages.
    cs: Při náhradním spojení (čl. 73) předává zprávy odbočky Březnice.
  - en: >-
      Each line has one permit here, where art. 95 gives the line to Březnice two. It starts at the
      neighbour, and comes on a train or by road.
    cs: >-
      Každá trať tu má jednu povolenku, ač čl. 95 uvádí pro trať do Březnice dvě. Vydává ji soused
      a přiveze ji vlak, nebo posel po silnici.
  - en: A train with no tail signal has lost only the signal. It is stopped and examined before it goes on.
    cs: Vlaku bez koncové návěsti chybí jen návěst. Před další jízdou se zastaví a prohlédne.
  - en: >-
      A failed lock has a bent key, which the sealed spare (art. 28) replaces. Failed points are levered
      over and held by a portable lock (art. 26).
    cs: >-
      Při poruše zámku je ohnutý klíč a nahradí jej zapečetěný náhradní (čl. 28). Vadná výhybka se
      přestaví sochorem a zajistí přenosným zámkem (čl. 26).
  - en: Art. 141 does not say when the safety tag is used. Here it stands while points are being repaired.
    cs: Čl. 141 neříká, kdy se bezpečnostní štítek použije. Zde stojí na stole po dobu opravy výhybky.
  - en: >-
      Shunting jobs are done in the dispatcher's area (art. 100), from track 1 into track 2. The other
      sidings can be unlocked, but no job leads there.
    cs: >-
      Posunuje se v obvodu výpravčího (čl. 100), z 1. koleje na 2. kolej. Ostatní manipulační koleje
      lze odemknout, ale žádný úkol na ně nevede.
