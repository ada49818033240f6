# Točník, after its operating rules (obsluhovací řád) of 2002. `article` cites those rules.
# Kilometres rise from Klatovy to Švihov. Lengths are in metres and speeds in km/h.
format: 1
id: tocnik
name: Točník
kind: siding
forms: {from: z Točníku, to: do Točníku, at: v Točníku}
rule_book: OŘ Točník
km: 53.465
about:
  en: >-
    An unstaffed goods siding on the open line between Klatovy and Švihov. Its points are locked by keys,
    and the one key that frees them travels from Klatovy with the guard.
  cs: >-
    Neobsazené nákladiště na širé trati mezi Klatovy a Švihovem. Výhybky jsou uzamčeny a klíč, který je
    uvolní, přiváží z Klatov vedoucí obsluhy vlaku.

seats:
  dispatcher:
    role: dispatcher
    at: Klatovy
    name: {en: Dispatcher, cs: Výpravčí}
    about:
      en: At Klatovy. Works the line block, issues the siding's keys, and decides what is done after a fault.
      cs: V Klatovech. Obsluhuje automatické hradlo, vydává klíče od nákladiště a rozhoduje při poruchách.
    surname: Bláha
    km: 48.300
    view: [46.300, 49.000]
    article: 16
  guard:
    role: guard
    name: {en: Guard, cs: Vedoucí obsluhy}
    about:
      en: Rides out with the goods train, unlocks the siding, calls the moves and couples the wagons.
      cs: Přijede s vlečkovým vlakem, odemkne nákladiště, řídí posun a svěšuje vozy.
    surname: Šíma
    km: 53.465
    view: [52.800, 54.200]
    article: 16

neighbours:
  Klatovy: {km: 48.300, forms: {from: z Klatov, to: do Klatov, at: v Klatovech}}
  Švihov: {km: 58.900, surname: Toman, forms: {from: ze Švihova, to: do Švihova, at: ve Švihově}}

lines:
  Klatovy: {speed: 80}
  Švihov: {speed: 80}

# The places that lie past each neighbour, so that a timetable can give a train's real ends.
beyond:
  Klatovy: [Janovice, Nýrsko, Železná Ruda, Domažlice, Sušice]
  Švihov: [Přeštice, Dobřany, Plzeň, Praha]

circuits:
  - [dispatcher, guard, Klatovy, Švihov]

tracks:
  1: {use: running, speed: 80, row: 0}
  3: {use: siding, speed: 40, row: 1, article: 20}
  ACHP: {use: siding, speed: 15, row: 2, article: 20}

points:
  1: {km: 53.584, seats: [guard], article: 16}
  2: {km: 53.200, fouling: 30, seats: [guard], article: 20}
  3: {km: 53.131, seats: [guard], article: 16}

derailers:
  Vk1: {km: 53.535, track: 3, seats: [guard], article: 16}
  AVk1: {km: 53.160, track: ACHP, seats: [guard], article: 16}

plan:
  - {from: Klatovy, to: 3 toe}
  - {from: 3 normal, to: 1 normal, track: 1}
  - {from: 1 toe, to: Švihov}
  - {from: 3 reverse, to: 2 reverse, track: 3}
  - {from: 2 toe, to: 1 reverse, track: 3}
  - {from: buffer 53.000, to: 2 normal, track: ACHP}

track-circuits:
  Klatovy-Lo: {between: [48.300, 53.820]}
  Lo-So: {between: [53.820, 54.180]}
  So-Švihov: {between: [54.180, 58.900]}
  joint: {between: [51.500, 53.250], article: 16}
  road-52.373: {between: [52.350, 52.400]}
  near-53.803: {between: [52.900, 54.700]}
  road-53.803: {between: [53.745, 53.815]}

# A signal faces the trains that come from its `line`. In conditions, all of a list must hold, and
# any one of an inner list.
signals:
  PrSo: {kind: distant, km: 53.100, line: Klatovy, announces: So, light: true}
  So:
    kind: block
    km: 54.180
    line: Klatovy
    light: true
    article: 16
    clear-when:
      - line-block Švihov healthy
      - direction Švihov outbound
      - circuit So-Švihov free
      - [key PK in RZZ-PK, key auxiliary in RZZ-PK]
  PrLo: {kind: distant, km: 54.540, line: Švihov, announces: Lo, light: true}
  Lo:
    kind: block
    km: 53.820
    line: Švihov
    announces: Lk
    light: true
    article: 16
    clear-when:
      - line-block Švihov healthy
      - direction Švihov inbound
      - circuit Klatovy-Lo free
      - [key PK in RZZ-PK, key auxiliary in RZZ-PK]
      - key token in RZZ-token
  Lk:
    kind: block
    km: 52.940
    line: Švihov
    light: true
    article: 16
    clear-when: [[key PK not in EMZ1, key master in EMZ3]]
    clears-after: [[circuit joint free, crossing 52.373 shut]]

# The whole line from Klatovy to Švihov. Outbound is toward Švihov.
line-blocks:
  Švihov:
    article: 16
    outbound: [Klatovy-Lo, Lo-So]
    inbound: [So-Švihov, Lo-So]
    keys-home: [[key PK in RZZ-PK, key auxiliary in RZZ-PK], key token in RZZ-token]

light-crossings:
  52.373:
    seat: dispatcher
    approached-when: circuit joint occupied
    reached-when: circuit road-52.373 occupied
    works-when: [[key PK not in EMZ1, key master in EMZ3]]
    article: 18
  53.803:
    seat: dispatcher
    approached-when:
      - circuit near-53.803 occupied
      - [key PK in RZZ-PK, key auxiliary in RZZ-PK, working Švihov telephone]
      - [key token in RZZ-token, working Švihov telephone]
    reached-when: circuit road-53.803 occupied

keys:
  PK: {rest: RZZ-PK, article: 16}
  auxiliary: {rest: RZZ-aux, article: 16}
  token: {rest: RZZ-token, article: 16}
  master: {type: 57, rest: EMZ2, article: 16}
  1T: {type: 18, tag: square, rest: 1, article: 16}
  1/1T: {type: 30, tag: square, rest: Vk1, article: 16}
  Vk1/1: {type: 13, tag: circle, rest: central, article: 16}
  3T: {type: 24, tag: square, rest: 3, article: 16}
  3/3T: {type: 3, tag: square, rest: 2, article: 16}
  2/3/3T: {type: 14, tag: square, rest: central, article: 16}
  AVk1: {type: 10, tag: circle, rest: central, article: 16}

locks:
  1T: {on: points 1, key: 1T, article: 16}
  1: {on: points 1, key: 1/1T, takes: 1T, article: 16}
  Vk1: {on: derailer Vk1, key: Vk1/1, takes: 1/1T, article: 16}
  3T: {on: points 3, key: 3T, article: 16}
  3: {on: points 3, key: 3/3T, takes: 3T, article: 16}
  2: {on: points 2, key: 2/3/3T, takes: 3/3T, article: 16}
  AVk1: {on: derailer AVk1, key: AVk1, article: 16}

# When each key goes `in` and comes `out`. RZZ is the relay interlocking at Klatovy.
relay-locks:
  RZZ-PK:
    seat: dispatcher
    article: 16
    keys:
      PK:
        out:
          - key token in RZZ-token
          - &ours [direction Švihov outbound, working Švihov telephone]
          - circuit Klatovy-Lo free
          - circuit Lo-So free
          - circuit So-Švihov free
      auxiliary:
        in: [key master in EMZ3, relay asked resting]
        out: [*ours, circuit Klatovy-Lo free, circuit Lo-So free, circuit So-Švihov free]
  RZZ-aux:
    seat: dispatcher
    article: 16
    keys:
      auxiliary: {out: [key master in EMZ3, relay asked resting]}
  RZZ-token:
    seat: dispatcher
    article: 16
    keys:
      token:
        out: [key PK in RZZ-PK, *ours, circuit Klatovy-Lo free, circuit Lo-So free, circuit So-Švihov free]
  EMZ1:
    seat: guard
    article: 16
    keys:
      PK: {out: key master in EMZ2}
  EMZ2:
    seat: guard
    article: 16
    keys:
      master: {in: key AVk1 in central, out: key PK in EMZ1}
  EMZ3:
    seat: guard
    article: 16
    keys:
      master: {out: relay freed picked}
  central:
    seat: guard
    article: 16
    opened-by: [master, token]
    keys:
      master: {out: [key Vk1/1 in central, key 2/3/3T in central]}
      token: {out: [key Vk1/1 in central, key AVk1 in central]}
      Vk1/1: {out: [[key master in central, key token in central]]}
      2/3/3T: {out: key master in central}
      AVk1: {out: [[key master in central, key token in central, key master in EMZ3]]}

# Letting a locked-in train out takes both neighbours.
relays:
  asked:
    button: ask-siding
    seat: dispatcher
    picks-when: [key master in EMZ3, key auxiliary in RZZ-aux]
    drops-when: key master not in EMZ3
    article: 16
  consent:
    button: consent
    seat: Švihov
    picks-when: [relay asked picked, circuit Klatovy-Lo free, circuit Lo-So free, circuit So-Švihov free]
    drops-when: key master not in EMZ3
    article: 16
  freed:
    button: free-EMZ3
    seat: dispatcher
    picks-when: relay consent picked
    drops-when: key master not in EMZ3
    article: 16

siding:
  article: 16
  entry: 1
  joint: joint
  lock-in: PK
  return: token
  out-speed: 30
  locked-in-when: key master in EMZ3
  line-released-when: key auxiliary in RZZ-PK

# What the locking leaves to the rule book. `stavedlo prove` confirms each, and allows no other.
gaps:
  - conflict: [Lk, Klatovy]
    article: 16
    why:
      en: Lk only covers the crossing, and is clear whichever way the block is set. Lo or a key gives a train the line.
      cs: Lk kryje jen přejezd a dovoluje jízdu při obou směrech hradla. Trať dává vlaku Lo nebo klíč.

# The article behind each grading rule. Any other rule rests on the general operating rules.
rules:
  key-not-issued: 16
  key-not-returned: 16
  first-move: 16
  last-move: 16
  on-the-joint: 16
  shunt-too-fast: 16
  line-not-cleared: 16
  lock-in-unreported: 16
  out-unallowed: 16
  left-unlocked: 16
  line-held: 16
  leaving-unreported: 18
  left-unordered: 18
  points-unprotected: 18
  damaged-points-used: 18
  derailer-unscotched: 18
  driver-unwarned: 18
  crossing-unclosed: 18
  telephone-block: 18
  not-shut-in: 18
  fault-unannounced: 18
  fault-unmeasured: 18
  no-permit: 18
  no-written-order: 18

# Where each kilometre falls across the diagram, from 0 to 100.
scale:
  - [48.300, 0]
  - [51.500, 6]
  - [52.373, 11]
  - [52.940, 16]
  - [53.000, 17]
  - [53.131, 33]
  - [53.160, 36]
  - [53.200, 40]
  - [53.535, 66]
  - [53.584, 71]
  - [53.803, 82]
  - [53.820, 85]
  - [54.180, 90]
  - [54.540, 95]
  - [58.900, 100]

assumptions:
  - en: >-
      The rules have no track plan. Points 1 and 3, the signals and the crossings are at their kilometres.
      Points 2, the derailers, the insulated joint (km 53.250) and the ACHP siding's length are our own.
    cs: >-
      Obsluhovací řád nemá plánek. Výhybky 1 a 3, návěstidla a přejezdy leží ve svých kilometrech.
      Polohy výhybky 2, výkolejek, izolovaného styku (km 53,250) a délka vlečky ACHP jsou naše.
  - en: >-
      Klatovy is taken to be at km 48.3 and Švihov at km 58.9, with 80 km/h between them. Their own
      signals and tracks are not modelled: the line block decides whether a train can be started.
    cs: >-
      Klatovy klademe do km 48,3 a Švihov do km 58,9, traťová rychlost je 80 km/h. Jejich návěstidla
      a koleje nejsou modelovány: o tom, zda lze vlak vypravit, rozhoduje automatické hradlo.
  - en: >-
      No locking table is given. The order of the key chains is inferred from the keys' names, and the key
      that the text calls Vk1/1t/1 is the table's Vk1/1. PřSo and PřLo are written PrSo and PrLo.
    cs: >-
      Závěrová tabulka chybí. Pořadí klíčů je odvozeno z jejich názvů; klíč, kterému text říká Vk1/1t/1,
      je Vk1/1 z tabulky. PřSo a PřLo se píší PrSo a PrLo.
  - en: >-
      The rules do not describe the equipment at Klatovy. Its three relay locks, the three buttons that free
      EMZ3, the track circuits and the need for a free line before a key comes out are inferred.
    cs: >-
      Zařízení v Klatovech řád nepopisuje. Tři reléové zámky, tři tlačítka pro uvolnění EMZ 3, kolejové
      obvody a podmínka volné trati pro vyjmutí klíče jsou odvozeny.
  - en: So goes to stop when PK is taken out at Klatovy. The master key goes back into EMZ2 only with AVk1 locked.
    cs: So přejde na Stůj vyjmutím PK v Klatovech. Výsledný klíč lze vrátit do EMZ 2 jen při uzamčené AVk1.
  - en: >-
      Crossing 52.373 is cut out whenever the keys hold Lk at stop, as art. 18 says of a jammed central lock.
      While a key is out, crossing 53.803 warns only for a train close to it. Klatovy can close either by hand.
    cs: >-
      Přejezd 52,373 je mimo činnost, kdykoli klíče drží Lk na Stůj, jak čl. 18 uvádí pro poruchu ústředního
      zámku. Při vydaném klíči spouští přejezd 53,803 jen vlak v jeho blízkosti. Oba lze z Klatov nouzově uzavřít.
  - en: >-
      The engine stays at the Švihov end, and the train goes home wagons first. A PMD is worked like the
      goods train. One hand brake holds each group of wagons on the line.
    cs: >-
      Lokomotiva zůstává na švihovském konci a vlak se vrací sunutý. PMD se obsluhuje jako vlečkový vlak.
      Vozy odstavené na trati udrží jedna ruční brzda.
  - en: >-
      The maintainer comes by road, passes damaged points for 10 km/h and fits the portable lock. The guard
      may then lever them over. The keys of that lock and of the scotches are not modelled.
    cs: >-
      Udržující zaměstnanec přijede po silnici, prohlásí poškozenou výhybku za sjízdnou rychlostí 10 km/h
      a nasadí přenosný zámek. Pak ji lze přestavit sochorem. Klíče tohoto zámku a zarážek nejsou modelovány.
  - en: >-
      Nobody is left behind at a jammed central lock. After the repair the guard goes out by road for the keys.
      The key locks go on working when the line block has failed.
    cs: >-
      U porouchaného ústředního zámku nikdo nezůstává. Po opravě dojede vedoucí obsluhy pro klíče po silnici.
      Klíčové závislosti fungují i při poruše automatického hradla.
  - en: >-
      The permit starts at Švihov. A driver who stands at a signal can always reach Klatovy. With no contact,
      Klatovy frees EMZ3 at the booked time, and that counts as its consent.
    cs: >-
      Povolenku vydává Švihov. Strojvedoucí stojící u návěstidla se do Klatov dovolá vždy. Za nemožného
      dorozumění uvolní Klatovy EMZ 3 v čase podle jízdního řádu a to platí jako souhlas.
  - en: The overhead wire is dead and is not modelled. The surnames on the telephone are invented.
    cs: Trakční vedení je bez napětí a není modelováno. Příjmení v telefonu jsou smyšlená.
