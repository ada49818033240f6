# Hradec Králové hl. n., after its station rules (staniční řád) of 2010. `article` cites those rules.
# The plan is a reconstruction: see the assumptions. Kilometres are those of the line from Pardubice to Jaroměř,
# and rise northward. Lengths are in metres and speeds in km/h. `row` places a thing in the diagram.
format: 1
id: hradec-kralove
name: Hradec Králové hl. n.
kind: hub
forms: {from: z Hradce, to: do Hradce, at: v Hradci}
rule_book: SŘ Hradec Králové hl. n.
km: 22.432
about:
  en: >-
    A city station where five single lines meet. Two dispatchers share the office: one has the lines, and the other
    commands a signal box at each end and works the middle of the station from a computer panel.
  cs: >-
    Městská stanice, v níž se stýká pět jednokolejných tratí. V dopravní kanceláři slouží dva výpravčí: jeden má
    na starosti tratě, druhý řídí stavědla na obou zhlavích a střed stanice ovládá z počítače.

chainages:
  chocen: {km: 27.959, equals: 22.432, article: 1}
  turnov: {km: 0, equals: 22.432, article: 1}

seats:
  line-dispatcher:
    role: dispatcher
    name: {en: Line dispatcher, cs: Traťový výpravčí}
    about:
      en: Agrees each train with the five neighbours, writes the orders, and consents to each departure.
      cs: Sjednává jízdy vlaků s pěti sousedy, sepisuje rozkazy a dává souhlas ke každému odjezdu.
    surname: Dvořák
    km: 22.432
    view: [22.200, 22.650]
    article: 56
  station-dispatcher:
    role: panel
    name: {en: Station dispatcher, cs: Staniční výpravčí}
    about:
      en: Chooses the tracks, orders the routes, and works the command instrument, the line block and the panel.
      cs: Určuje koleje, nařizuje vlakové cesty a obsluhuje řídicí přístroj, traťové zařízení a JOP.
    surname: Černá
    km: 22.432
    view: [22.000, 23.070]
    area: [22.020, 23.061]
    article: 56
  st1:
    role: signaller
    name: {en: St 1, cs: St 1}
    about:
      en: Works the south end (Jih), toward Opatovice and Praskačka.
      cs: Obsluhuje jižní zhlaví (Jih), směr Opatovice a Praskačka.
    spoken: stavědlo 1
    surname: Pokorný
    km: 21.990
    view: [21.250, 22.520]
    area: [21.525, 22.400]
    article: 57
  st2:
    role: signaller
    name: {en: St 2, cs: St 2}
    about:
      en: Works the north end (Sever), toward Slezské Předměstí, Předměřice and Všestary.
      cs: Obsluhuje severní zhlaví (Sever), směr Slezské Předměstí, Předměřice a Všestary.
    spoken: Sever
    surname: Marek
    km: 22.980
    view: [22.380, 23.800]
    area: [22.700, 23.591]
    article: 57

# `short` is the abbreviation of art. 97. It names the routes.
neighbours:
  Opatovice:
    {km: 16.900, short: Op, surname: Beneš, forms: {from: z Opatovic, to: do Opatovic, at: v Opatovicích}}
  Praskačka:
    km: 20.100
    chainage: chocen
    short: Ps
    surname: Horák
    forms: {from: z Praskačky, to: do Praskačky, at: v Praskačce}
  Slezské Předměstí:
    {km: 32.000, chainage: chocen, short: Sp, surname: Král, forms: {from: ze Slezska, to: do Slezska, at: ve Slezsku}}
  Předměřice:
    {km: 26.500, short: Pn, surname: Fiala, forms: {from: z Předměřic, to: do Předměřic, at: v Předměřicích}}
  Všestary:
    {km: 5.600, chainage: turnov, short: Vs, surname: Sedlák, forms: {from: ze Všestar, to: do Všestar, at: ve Všestarech}}

# `limit` is the shunting limit marker (art. 32), and `permit` is where the line's permit is kept (art. 95).
# Every line but one has wires (art. 9A).
lines:
  Opatovice: {box: st1, speed: 100, working: automatic, limit: 21.685, permit: there, row: 0, article: 31B}
  Praskačka: {box: st1, speed: 100, working: automatic, limit: 27.130, permit: there, row: 1, article: 31B}
  Slezské Předměstí: {box: st2, speed: 80, working: telephone, limit: 29.068, permit: there, row: -2, article: 31B}
  Předměřice: {box: st2, speed: 100, working: semi-automatic, limit: 23.405, permit: here, row: 0, article: 31B}
  Všestary: {box: st2, speed: 70, working: semi-automatic, limit: 0.927, permit: here, wires: no, row: 10, article: 31B}

# The places that lie past each neighbour, so that a timetable can give a train's real ends.
beyond:
  Opatovice: [Pardubice, Stéblová, Čeperka, Chrudim, Hlinsko, Havlíčkův Brod]
  Praskačka: [Praha, Chlumec, Káranice, Dobřenice, Velký Osek, Poděbrady, Nymburk, Lysá nad Labem, Kolín]
  Slezské Předměstí:
    [Hradec Králové zastávka, Třebechovice, Týniště, Častolovice, Rychnov, Solnice, Doudleby, Žamberk, Letohrad,
     Lichkov, Moravský Karlov, Borohrádek, Choceň]
  Předměřice:
    [Smiřice, Jaroměř, Starkoč, Náchod, Broumov, Červený Kostelec, Trutnov, Svoboda nad Úpou, Dvůr Králové, Stará Paka,
     Liberec]
  Všestary: [Sadová, Hněvčeves, Hořice, Ostroměř, Jičín, Libuň, Turnov]

circuits:
  - [station-dispatcher, st1, st2]
  - [line-dispatcher, Opatovice]
  - [line-dispatcher, Praskačka]
  - [line-dispatcher, Slezské Předměstí]
  - [line-dispatcher, Předměřice]
  - [line-dispatcher, Všestary]

# Art. 7 and 21. Trains stand `between` two kilometres. A `link` joins the two parts of a northern route.
tracks:
  1: {use: running, length: 328, speed: 60, row: 1, between: [22.217, 22.535], platform: 210}
  2: {use: running, length: 315, speed: 60, row: 0, between: [22.226, 22.553], platform: 256}
  6: {use: running, length: 346, speed: 40, row: -2, between: [22.234, 22.584], platform: 256}
  8: {use: running, length: 344, speed: 40, row: -3, between: [22.236, 22.586], platform: 225}
  10a: {use: running, length: 213, speed: 40, row: -4, between: [22.065, 22.278], platform: 200}
  12a: {use: running, length: 259, speed: 40, row: -5, between: [22.065, 22.324], platform: 200}
  5: {use: running, length: 179, speed: 40, row: 3, between: [22.439, 22.615], platform: 280}
  5a: {use: running, length: 295, speed: 40, row: 3, between: [22.099, 22.373]}
  7: {use: running, length: 564, speed: 40, row: 4, between: [22.054, 22.616], over: [7a, 7b], platform: 150, passengers: emergency}
  7a: {use: running, length: 342, speed: 40, row: 4, between: [22.054, 22.397], passengers: no, stabling: no}
  7b: {use: running, length: 159, speed: 40, row: 4, between: [22.465, 22.616], passengers: no, stabling: no}
  9: {use: running, length: 636, speed: 40, row: 5, between: [22.022, 22.647], passengers: no}
  11: {use: running, length: 614, speed: 40, row: 6, between: [22.028, 22.685], passengers: no}
  13: {use: running, length: 642, speed: 40, row: 7, between: [22.054, 22.723], passengers: no}
  15: {use: running, length: 764, speed: 40, row: 8, between: [22.072, 22.836], passengers: no}
  17: {use: running, length: 696, speed: 40, row: 9, between: [22.095, 22.791], passengers: no}
  19: {use: running, length: 489, speed: 40, row: 10, between: [22.320, 22.953], passengers: no}
  21: {use: running, length: 409, speed: 40, row: 11, between: [22.345, 22.950], passengers: no}
  23: {use: running, length: 384, speed: 40, row: 12, between: [22.370, 22.910], passengers: no}
  25: {use: running, length: 475, speed: 40, row: 13, between: [22.385, 22.812], circuit: no, passengers: no}
  27: {use: running, length: 352, speed: 40, row: 14, between: [22.400, 22.752], circuit: no, passengers: no}
  29: {use: running, length: 328, speed: 40, row: 15, between: [22.420, 22.752], circuit: no, passengers: no}
  31: {use: running, length: 370, speed: 40, row: 16, between: [22.420, 22.782], circuit: no, passengers: no}
  51: {use: running, length: 282, speed: 40, row: 18, between: [22.450, 22.732], circuit: no, passengers: no, stabling: no}
  53: {use: running, length: 275, speed: 40, row: 19, between: [22.457, 22.732], circuit: no, passengers: no, stabling: no}
  55: {use: running, length: 231, speed: 40, row: 20, between: [22.501, 22.732], circuit: no, passengers: no, stabling: no}
  57: {use: running, speed: 40, row: 21, between: [22.500, 22.692], circuit: no, passengers: no, stabling: no}
  59: {use: running, length: 186, speed: 40, row: 22, between: [22.506, 22.692], circuit: no, passengers: no, stabling: no}
  3a: {use: running, length: 175, speed: 40, row: 2, between: [22.096, 22.295], role: engines}
  3b: {use: running, length: 60, speed: 40, row: 2, between: [22.515, 22.581], role: engines}
  4a: {use: running, length: 80, speed: 40, row: -1, between: [22.176, 22.295], role: engines}
  6b: {use: running, length: 332, speed: 40, row: -2, role: link}
  2b: {use: running, length: 126, speed: 60, row: 0, role: link}
  13b: {use: running, length: 35, speed: 40, row: 7, role: link}
  spojka: {use: running, length: 36, speed: 40, row: 10, circuit: no}
  10c: {use: siding, length: 250, speed: 30, row: -4, between: [21.655, 21.898], role: headshunt}
  19c: {use: siding, length: 630, speed: 30, row: 10, between: [21.278, 21.833], role: headshunt}
  13c: {use: siding, length: 658, speed: 30, row: 7, between: [23.081, 23.300], role: headshunt}
  DKV: {use: siding, speed: 30, row: 17, between: [22.279, 22.814], role: depot}
  14a: {use: siding, length: 179, speed: 30, row: -6, between: [22.150, 22.329]}
  16a: {use: siding, length: 179, speed: 30, row: -7, between: [22.150, 22.329]}
  18a: {use: siding, length: 163, speed: 30, row: -8, between: [22.145, 22.304]}
  20a: {use: siding, length: 50, speed: 30, row: -9}
  22a: {use: siding, length: 72, speed: 30, row: -10}
  10b: {use: siding, length: 146, speed: 30, row: -4}
  12b: {use: siding, length: 152, speed: 30, row: -5}
  14b: {use: siding, length: 175, speed: 30, row: -6}
  16b: {use: siding, length: 208, speed: 30, row: -7}
  18b: {use: siding, length: 189, speed: 30, row: -8}
  20b: {use: siding, length: 208, speed: 30, row: -9}
  22b: {use: siding, length: 145, speed: 30, row: -10}
  24b: {use: siding, length: 259, speed: 30, row: -11}
  26b: {use: siding, length: 244, speed: 30, row: -13}
  28b: {use: siding, length: 244, speed: 30, row: -14}
  30b: {use: siding, length: 157, speed: 30, row: -15}
  38b: {use: siding, length: 140, speed: 30, row: -16}
  40b: {use: siding, length: 123, speed: 30, row: -17}
  plotišťský: {use: siding, length: 209, speed: 30, row: 19}
  třebechovický: {use: siding, length: 400, speed: 30, row: -4}
  # Private and works sidings (art. 3, 22, 23 and 26).
  Hacar: {use: siding, speed: 10, row: 11}
  CERE: {use: siding, speed: 10, row: 21}
  ZVU: {use: siding, speed: 10, row: 20}
  MTH: {use: siding, speed: 10, row: 19}
  TSS: {use: siding, speed: 10, row: 6}
  MO: {use: siding, speed: 10, row: 8}
  TD: {use: siding, speed: 10, row: -6}
  Sk: {use: siding, speed: 10, row: -12}
  Elektroúsek: {use: siding, speed: 10, row: 1}
  ČKD: {use: siding, speed: 10, row: 11}
  Měnírna: {use: siding, speed: 10, row: -3}

# Art. 22 and 23. Points are worked by `motor`, by `lever`, or by `hand`; `locked` ones are no part of the work here.
# `with` couples them (art. 31A), and `slip` names the double slip that they are half of.
points:
  1: {km: 21.842, row: 1, seats: st1, works: motor, with: 5b}
  2: {km: 21.842, row: 0, seats: st1, works: motor, with: 4b}
  3: {km: 21.870, row: 10, seats: st1, works: lever}
  4b: {km: 21.880, row: 1, seats: st1, works: motor, slip: 4}
  4a: {km: 21.885, row: 1, seats: st1, works: motor, slip: 4}
  5b: {km: 21.880, row: 0, seats: st1, works: motor, slip: 5}
  5a: {km: 21.885, row: 0, seats: st1, works: motor, slip: 5, with: 7}
  6a: {km: 21.920, row: 7, seats: st1, works: lever, slip: 6}
  6b: {km: 21.925, row: 7, seats: st1, works: lever, slip: 6}
  7: {km: 21.925, row: -4, seats: st1, works: motor}
  8: {km: 21.950, row: 6, seats: st1, works: lever}
  9: {km: 21.950, row: -4, seats: st1, works: motor, with: 16}
  10: {km: 21.980, row: 5, seats: st1, works: lever}
  11: {km: 22.000, row: 7, seats: st1, works: lever}
  12: {km: 21.960, row: 10, seats: st1, works: lever}
  13: {km: 21.990, row: -4, seats: st1, works: motor}
  14: {km: 22.010, row: 4, seats: st1, works: lever}
  15: {km: 22.025, row: 8, seats: st1, works: lever}
  16: {km: 21.995, row: 0, seats: st1, works: motor}
  17: {km: 22.055, row: 9, seats: st1, works: lever}
  18: {km: 22.025, row: -5, seats: st1, works: motor, with: Vk2}
  18XA: {km: 22.050, row: 3, seats: st1, works: lever}
  19a: {km: 22.040, row: 0, seats: st1, works: motor, slip: 19}
  19b: {km: 22.045, row: 0, seats: st1, works: motor, slip: 19}
  20: {km: 22.095, row: -6, seats: st1, works: hand}
  21: {km: 22.120, row: 10, seats: st1, works: lever}
  22: {km: 22.112, row: -8, seats: st1, works: hand}
  23: {km: 22.200, row: 10, seats: st1, works: lever}
  24: {km: 22.135, row: -6, seats: st1, works: hand}
  26: {km: 22.130, row: -8, seats: st1, works: hand}
  27: {km: 22.135, row: -2, seats: st1, works: motor}
  31: {km: 22.170, row: 0, seats: st1, works: motor}
  32: {km: 22.190, row: -2, seats: st1, works: motor}
  33: {km: 22.300, row: 10, seats: st1, works: hand}
  35: {km: 22.325, row: 11, seats: st1, works: hand}
  39: {km: 22.350, row: 12, seats: st1, works: hand}
  40: {km: 22.295, row: -4, seats: st1, works: motor, with: 43}
  41: {km: 22.366, row: 13, seats: st1, works: hand}
  42: {km: 22.382, row: 14, seats: st1, works: hand}
  43: {km: 22.320, row: -3, seats: st1, works: motor}
  45: {km: 22.400, row: 15, seats: st1, works: hand}
  47: {km: 22.395, row: 3, seats: station-dispatcher, works: motor}
  49: {km: 22.440, row: 4, seats: station-dispatcher, works: motor}
  51: {km: 22.625, row: 1, seats: station-dispatcher, works: motor}
  52: {km: 22.640, row: -2, seats: station-dispatcher, works: motor}
  53: {km: 22.655, row: 0, seats: station-dispatcher, works: motor}
  54: {km: 22.665, row: -2, seats: station-dispatcher, works: motor}
  55: {km: 22.705, row: 0, seats: station-dispatcher, works: motor}
  56: {km: 22.660, row: 4, seats: station-dispatcher, works: motor}
  59XA: {km: 22.735, row: 0, seats: station-dispatcher, works: motor}
  59XB: {km: 22.780, row: 6, seats: station-dispatcher, works: motor}
  63: {km: 22.695, row: 5, seats: station-dispatcher, works: motor}
  68: {km: 22.730, row: 6, seats: station-dispatcher, works: motor}
  74: {km: 22.820, row: 7, seats: station-dispatcher, works: motor}
  58: {km: 22.972, row: 11, seats: st2, works: motor}
  63XA: {km: 22.710, row: 21, seats: st2, works: hand}
  64: {km: 23.048, row: 7, seats: st2, works: motor, with: 75}
  65: {km: 22.750, row: 19, seats: st2, works: hand}
  66: {km: 22.984, row: 10, seats: st2, works: motor}
  67: {km: 22.750, row: 20, seats: st2, works: hand}
  69b: {km: 22.785, row: 19, seats: st2, works: hand, slip: 69}
  69a: {km: 22.790, row: 19, seats: st2, works: hand, slip: 69}
  70: {km: 22.770, row: 15, seats: st2, works: motor}
  72: {km: 22.860, row: 19, seats: st2, works: motor}
  73: {km: 22.994, row: 9, seats: st2, works: motor}
  74XA: {km: 22.800, row: 16, seats: st2, works: motor}
  75: {km: 23.064, row: 10, seats: st2, works: motor}
  76b: {km: 23.002, row: 8, seats: st2, works: motor, slip: 76, blades: [76b1, 76b2]}
  76a: {km: 23.006, row: 8, seats: st2, works: motor, slip: 76, blades: [76a1, 76a2], with: 84XB}
  77: {km: 22.830, row: 13, seats: st2, works: motor}
  80: {km: 22.900, row: 17, seats: st2, works: motor, with: 72}
  82: {km: 22.960, row: 13, seats: st2, works: motor}
  84XB: {km: 23.016, row: 7, seats: st2, works: motor}
  84XA: {km: 23.024, row: 7, seats: st2, works: motor, with: 92}
  85XB: {km: 23.016, row: 8, seats: st2, works: motor}
  85XA: {km: 23.024, row: 8, seats: st2, works: motor, with: 93b}
  90: {km: 23.036, row: 10, seats: st2, works: motor, with: 97}
  92: {km: 23.044, row: 0, seats: st2, works: motor}
  93b: {km: 23.034, row: 7, seats: st2, works: motor, slip: 93, blades: [93b1, 93b2]}
  93a: {km: 23.038, row: 7, seats: st2, works: motor, slip: 93, blades: [93a1, 93a2], with: 98b}
  93XA: {km: 22.920, row: 19, seats: st2, works: motor, with: VkZ1}
  97: {km: 23.000, row: 19, seats: st2, works: motor}
  98b: {km: 23.070, row: 0, seats: st2, works: motor, slip: 98, blades: [98b1, 98b2]}
  98a: {km: 23.075, row: 0, seats: st2, works: motor, slip: 98, blades: [98a1, 98a2], with: 100XB}
  100XB: {km: 23.110, row: -2, seats: st2, works: motor}
  100XA: {km: 23.150, row: -2, seats: st2, works: motor, with: 101}
  101: {km: 23.230, row: -4, seats: st2, works: motor}
  110: {km: 23.135, row: 0, seats: st2, works: motor, with: Vk01}
  49XA: {km: 22.640, row: -11, seats: st2, works: hand}
  79: {km: 22.820, row: -8, seats: st2, works: hand}
  86: {km: 22.885, row: -6, seats: st2, works: hand}
  86XA: {km: 22.875, row: -7, seats: st2, works: hand}
  87: {km: 22.890, row: -13, seats: st2, works: hand}
  88: {km: 22.900, row: -5, seats: st2, works: hand}
  89: {km: 22.930, row: -11, seats: st2, works: hand}
  91: {km: 22.925, row: -4, seats: st2, works: hand}
  94: {km: 22.955, row: -16, seats: st2, works: hand}
  95: {km: 22.985, row: -15, seats: st2, works: hand}
  97XA: {km: 22.990, row: -10, seats: st2, works: hand}
  99: {km: 23.040, row: -10, seats: st2, works: hand}
  103: {km: 23.100, row: -4, seats: st2, works: hand}
  102: {km: 23.085, row: 19, seats: st2, works: hand}
  107: {km: 23.320, row: 7, seats: st2, works: hand}
  108: {km: 23.360, row: 7, seats: st2, works: hand}
  108XA: {km: 23.420, row: 6, seats: st2, works: hand}
  109: {km: 23.380, row: 8, seats: st2, works: hand}
  109XA: {km: 23.460, row: 6, seats: st2, works: hand}
  D1: {km: 23.140, row: 20, seats: st2, works: locked}
  D2: {km: 23.170, row: 21, seats: st2, works: locked}
  D3: {km: 23.200, row: 22, seats: st2, works: locked}
  D4: {km: 23.230, row: 23, seats: st2, works: locked}
  D5: {km: 23.260, row: 24, seats: st2, works: locked}
  D6: {km: 23.290, row: 25, seats: st2, works: locked}
  T1: {km: 23.490, row: 5, seats: st2, works: locked}
  T2: {km: 23.520, row: 4, seats: st2, works: locked}
  T3: {km: 23.550, row: 3, seats: st2, works: locked}
  T4: {km: 23.580, row: 2, seats: st2, works: locked}
  TD1: {km: 23.320, row: -4, seats: st2, works: locked}
  TD2: {km: 23.360, row: -5, seats: st2, works: locked}
  PI1: {km: 3.373, chainage: turnov, row: 10, seats: st2, works: locked, article: 23}
  M1: {km: 29.650, chainage: chocen, row: -2, seats: st2, works: locked, article: 23}

derailers:
  Vk2: {km: 22.060, track: 14a, by: 18 reverse, seats: st1, works: motor}
  VkVP1: {km: 22.010, track: Hacar, by: 12 reverse, seats: st1, works: lever}
  Vk01: {km: 23.158, track: Elektroúsek, by: 110 reverse, seats: st2, works: motor}
  VkZ1: {km: 22.950, track: ZVU, by: 93XA reverse, seats: st2, works: motor}
  VkVs1: {km: 22.820, track: CERE, by: 69a reverse, seats: st2, works: locked}
  VkVČE1: {km: 23.200, track: Elektroúsek, by: 110 reverse, seats: st2, works: locked}
  VkTD1: {km: 23.340, track: TD, by: TD1 reverse, seats: st2, works: locked}
  VkTD2: {km: 23.390, track: TD, by: TD2 reverse, seats: st2, works: locked}
  VkMO1: {km: 23.410, track: MO, by: 109 normal, seats: st2, works: locked}
  VkMO2: {km: 23.410, track: MO, by: 109 reverse, seats: st2, works: locked}
  VkD2: {km: 23.200, track: MTH, by: D2 normal, seats: st2, works: locked}
  VkD5: {km: 23.290, track: MTH, by: D5 normal, seats: st2, works: locked}
  VkSk1: {km: 22.610, track: Sk, by: 49XA reverse, seats: st2, works: locked}
  VkTs1: {km: 23.390, track: TSS, by: 108 reverse, seats: st2, works: locked}
  Vk301: {km: 22.840, track: CERE, by: 69a reverse, seats: st2, works: locked}
  VkPI1: {km: 3.410, chainage: turnov, track: ČKD, by: PI1 reverse, seats: st2, works: locked, article: 23}
  VkM1: {km: 29.690, chainage: chocen, track: Měnírna, by: M1 reverse, seats: st2, works: locked, article: 23}

plan:
  # The south end. The two crossovers of the scissors cross each other.
  - {from: Opatovice, to: 2 toe}
  - {from: Praskačka, to: 1 toe}
  - {from: 1 normal, to: 4b normal}
  - {from: 2 normal, to: 5b normal}
  - {from: 1 reverse, to: 5b reverse, crosses: 2}
  - {from: 2 reverse, to: 4b reverse, crosses: 1}
  - {from: 4b toe, to: 4a toe}
  - {from: 5b toe, to: 5a toe}
  - {from: 4a normal, to: 19a reverse}
  - {from: 4a reverse, to: 6a reverse}
  - {from: 5a normal, to: 16 normal}
  - {from: 5a reverse, to: 7 reverse}
  - {from: buffer 21.650, to: 7 normal, track: 10c}
  - {from: 7 toe, to: 9 toe}
  - {from: 9 normal, to: 13 toe}
  - {from: 9 reverse, to: 16 reverse}
  - {from: 13 reverse, to: 18 toe}
  - {from: 16 toe, to: 19a normal}
  - {from: 19a toe, to: 19b toe}
  - {from: 19b normal, to: 31 toe}
  - {from: 19b reverse, to: 27 toe}
  - {from: 27 normal, to: 32 toe}
  - {from: buffer 26.800, chainage: chocen, to: 3 toe, track: 19c}
  - {from: 3 normal, to: 12 toe}
  - {from: 3 reverse, to: 6a normal}
  - {from: 6a toe, to: 6b toe}
  - {from: 6b normal, to: 11 toe}
  - {from: 6b reverse, to: 8 toe}
  - {from: 8 reverse, to: 10 toe}
  - {from: 10 reverse, to: 14 toe}
  - {from: 14 reverse, to: 18XA toe}
  - {from: 11 reverse, to: 15 toe}
  - {from: 15 reverse, to: 17 toe}
  - {from: 17 reverse, to: 21 reverse}
  - {from: 12 normal, to: 21 normal}
  - {from: 12 reverse, to: buffer 22.080, track: Hacar}
  - {from: 21 toe, to: 23 toe}
  - {from: 23 normal, to: 33 toe}
  - {from: 33 reverse, to: 35 toe}
  - {from: 35 reverse, to: 39 toe}
  - {from: 39 reverse, to: 41 toe}
  - {from: 41 reverse, to: 42 toe}
  - {from: 42 reverse, to: 45 toe}
  # The carriage sidings.
  - {from: 18 reverse, to: 20 toe, track: 14a}
  - {from: 20 normal, to: 24 toe, track: 14a}
  - {from: 24 normal, to: buffer 22.334, track: 14a}
  - {from: 24 reverse, to: buffer 22.334, track: 16a}
  - {from: 20 reverse, to: 22 toe, track: 18a}
  - {from: 22 normal, to: 26 toe, track: 18a}
  - {from: 26 normal, to: buffer 22.309, track: 18a}
  - {from: 26 reverse, to: buffer 22.195, track: 20a}
  - {from: 22 reverse, to: buffer 22.199, track: 22a}
  # The tracks.
  - {from: 18 normal, to: buffer 22.334, track: 12a}
  - {from: 13 normal, to: 40 toe, track: 10a}
  - {from: 40 normal, to: buffer 22.330, track: 10a, circuit: 10a-end}
  - {from: 40 reverse, to: 43 reverse}
  - {from: 32 reverse, to: 43 normal, track: 8, circuit: 8a}
  - {from: 43 toe, to: 52 reverse, track: 8}
  - {from: 32 normal, to: 52 normal, track: 6}
  - {from: 27 reverse, to: buffer 22.300, track: 4a}
  - {from: 31 normal, to: 53 normal, track: 2}
  - {from: 31 reverse, to: 51 normal, track: 1}
  - {from: 18XA reverse, to: buffer 22.300, track: 3a}
  - {from: buffer 22.510, to: 51 reverse, track: 3b}
  - {from: 18XA normal, to: 47 toe, track: 5a}
  - {from: 47 normal, to: 56 reverse, track: 5}
  - {from: 47 reverse, to: 49 reverse}
  - {from: 14 normal, to: 49 normal, track: 7a}
  - {from: 49 toe, to: 56 normal, track: 7b}
  - {from: 10 normal, to: 63 normal, track: 9}
  - {from: 8 normal, to: 68 normal, track: 11}
  - {from: 11 normal, to: 74 normal, track: 13}
  - {from: 15 normal, to: 76b normal, track: 15}
  - {from: 17 normal, to: 73 normal, track: 17}
  - {from: 33 normal, to: 66 normal, track: 19}
  - {from: 35 normal, to: 58 normal, track: 21}
  - {from: 39 normal, to: 58 reverse, track: 23}
  - {from: 41 normal, to: 77 normal, track: 25}
  - {from: 42 normal, to: 70 reverse, track: 27}
  - {from: 45 normal, to: 70 normal, track: 29}
  - {from: 45 reverse, to: 74XA normal, track: 31}
  - {from: 23 reverse, to: 80 normal, track: DKV}
  # The middle area (Střed).
  - {from: 52 toe, to: 54 toe}
  - {from: 54 normal, to: 100XB normal, track: 6b}
  - {from: 54 reverse, to: 55 reverse}
  - {from: 51 toe, to: 53 reverse}
  - {from: 53 toe, to: 55 normal}
  - {from: 55 toe, to: 59XA toe}
  - {from: 59XA normal, to: 92 normal, track: 2b}
  - {from: 59XA reverse, to: 59XB reverse}
  - {from: 56 toe, to: 63 reverse}
  - {from: 63 toe, to: 68 reverse}
  - {from: 68 toe, to: 59XB normal}
  - {from: 59XB toe, to: 74 reverse}
  - {from: 74 toe, to: 84XB normal, track: 13b}
  # The north end.
  - {from: 58 toe, to: 66 reverse}
  - {from: 66 toe, to: 73 reverse}
  - {from: 73 toe, to: 76b reverse}
  - {from: 76b toe, to: 76a toe}
  - {from: 76a normal, to: 85XB normal}
  - {from: 76a reverse, to: 84XB reverse}
  - {from: 70 toe, to: 74XA reverse}
  - {from: 74XA toe, to: 77 reverse}
  - {from: 77 toe, to: 82 normal}
  - {from: 80 toe, to: 82 reverse}
  - {from: 82 toe, to: 85XB reverse}
  - {from: 85XB toe, to: 85XA toe}
  - {from: 85XA normal, to: 90 normal}
  - {from: 85XA reverse, to: 93b reverse}
  - {from: 90 toe, to: 75 normal, track: spojka}
  - {from: 84XB toe, to: 84XA toe}
  - {from: 84XA normal, to: 93b normal}
  - {from: 84XA reverse, to: 92 reverse}
  - {from: 93b toe, to: 93a toe}
  - {from: 93a normal, to: 64 toe}
  - {from: 93a reverse, to: 98b reverse}
  - {from: 64 reverse, to: 75 reverse}
  - {from: 92 toe, to: 98b normal}
  - {from: 98b toe, to: 98a toe}
  - {from: 98a normal, to: 110 toe}
  - {from: 98a reverse, to: 100XB reverse}
  - {from: 100XB toe, to: 100XA toe}
  - {from: 100XA reverse, to: 101 reverse}
  - {from: 100XA normal, to: M1 toe}
  - {from: M1 normal, to: Slezské Předměstí}
  - {from: M1 reverse, to: buffer 29.750, chainage: chocen, track: Měnírna}
  - {from: 110 normal, to: Předměřice}
  - {from: 110 reverse, to: buffer 23.225, track: Elektroúsek}
  - {from: 75 toe, to: PI1 toe}
  - {from: PI1 normal, to: Všestary}
  - {from: PI1 reverse, to: buffer 3.500, chainage: turnov, track: ČKD}
  # The depot's tracks, and the Plotiště headshunt.
  - {from: buffer 22.445, to: 65 reverse, track: 51}
  - {from: buffer 22.452, to: 65 normal, track: 53}
  - {from: buffer 22.496, to: 67 normal, track: 55}
  - {from: buffer 22.495, to: 63XA normal, track: 57}
  - {from: buffer 22.501, to: 63XA reverse, track: 59}
  - {from: 63XA toe, to: 67 reverse}
  - {from: 65 toe, to: 69b normal}
  - {from: 67 toe, to: 69b reverse}
  - {from: 69b toe, to: 69a toe}
  - {from: 69a normal, to: 72 toe}
  - {from: 69a reverse, to: buffer 22.850, track: CERE}
  - {from: 72 reverse, to: 80 reverse}
  - {from: 72 normal, to: 93XA toe, track: plotišťský}
  - {from: 93XA reverse, to: buffer 23.020, track: ZVU}
  - {from: 93XA normal, to: 97 toe, track: plotišťský}
  - {from: 97 reverse, to: 90 reverse}
  - {from: 97 normal, to: 102 toe, track: plotišťský}
  - {from: 102 normal, to: buffer 23.130, track: plotišťský}
  - {from: 102 reverse, to: D1 toe, track: MTH}
  - {from: D1 normal, to: buffer 23.340, track: MTH}
  - {from: D1 reverse, to: D2 toe, track: MTH}
  - {from: D2 normal, to: buffer 23.340, track: MTH}
  - {from: D2 reverse, to: D3 toe, track: MTH}
  - {from: D3 normal, to: buffer 23.340, track: MTH}
  - {from: D3 reverse, to: D4 toe, track: MTH}
  - {from: D4 normal, to: buffer 23.340, track: MTH}
  - {from: D4 reverse, to: D5 toe, track: MTH}
  - {from: D5 normal, to: buffer 23.340, track: MTH}
  - {from: D5 reverse, to: D6 toe, track: MTH}
  - {from: D6 normal, to: buffer 23.340, track: MTH}
  - {from: D6 reverse, to: buffer 23.340, track: MTH}
  # The Předměřice headshunt.
  - {from: 64 normal, to: 107 toe, track: 13c}
  - {from: 107 normal, to: 108 toe, track: 13c}
  - {from: 108 normal, to: buffer 23.721, track: 13c}
  - {from: 107 reverse, to: 109 toe, track: MO}
  - {from: 109 normal, to: buffer 23.470, track: MO}
  - {from: 109 reverse, to: buffer 23.470, track: MO}
  - {from: 108 reverse, to: 108XA toe, track: TSS}
  - {from: 108XA normal, to: 109XA toe, track: TSS}
  - {from: 108XA reverse, to: buffer 23.450, track: TSS}
  - {from: 109XA normal, to: buffer 23.640, track: TSS}
  - {from: 109XA reverse, to: T1 toe, track: TSS}
  - {from: T1 normal, to: buffer 23.640, track: TSS}
  - {from: T1 reverse, to: T2 toe, track: TSS}
  - {from: T2 normal, to: buffer 23.640, track: TSS}
  - {from: T2 reverse, to: T3 toe, track: TSS}
  - {from: T3 normal, to: buffer 23.640, track: TSS}
  - {from: T3 reverse, to: T4 toe, track: TSS}
  - {from: T4 normal, to: buffer 23.640, track: TSS}
  - {from: T4 reverse, to: buffer 23.640, track: TSS}
  # The goods yard, and the Třebechovice headshunt.
  - {from: 101 toe, to: TD1 toe, track: třebechovický}
  - {from: TD1 normal, to: buffer 23.630, track: třebechovický}
  - {from: TD1 reverse, to: TD2 toe, track: TD}
  - {from: TD2 normal, to: buffer 23.450, track: TD}
  - {from: TD2 reverse, to: buffer 23.450, track: TD}
  - {from: 103 toe, to: 101 normal, track: třebechovický}
  - {from: 91 toe, to: 103 normal, track: 10b}
  - {from: buffer 22.750, to: 91 normal, track: 10b}
  - {from: 88 toe, to: 91 reverse, track: 12b}
  - {from: buffer 22.710, to: 88 normal, track: 12b}
  - {from: 86 toe, to: 88 reverse, track: 14b}
  - {from: buffer 22.695, to: 86 normal, track: 14b}
  - {from: 86XA toe, to: 86 reverse, track: 16b}
  - {from: buffer 22.660, to: 86XA normal, track: 16b}
  - {from: 79 toe, to: 86XA reverse, track: 18b}
  - {from: buffer 22.615, to: 79 normal, track: 18b}
  - {from: buffer 22.597, to: 79 reverse, track: 20b}
  - {from: 99 toe, to: 103 reverse, track: 22b}
  - {from: 97XA toe, to: 99 normal, track: 22b}
  - {from: buffer 22.830, to: 97XA normal, track: 22b}
  - {from: 89 toe, to: 97XA reverse, track: 24b}
  - {from: 49XA toe, to: 89 normal, track: 24b}
  - {from: buffer 22.360, to: 49XA normal, track: 24b}
  - {from: buffer 22.540, to: 49XA reverse, track: Sk}
  - {from: 87 toe, to: 89 reverse, track: 26b}
  - {from: buffer 22.630, to: 87 normal, track: 26b}
  - {from: buffer 22.630, to: 87 reverse, track: 28b}
  - {from: 95 toe, to: 99 reverse, track: 30b}
  - {from: buffer 22.813, to: 95 normal, track: 30b}
  - {from: 94 toe, to: 95 reverse, track: 38b}
  - {from: buffer 22.797, to: 94 normal, track: 38b}
  - {from: buffer 22.817, to: 94 reverse, track: 40b}

# Art. 32. A signal stands on its line, on a track, or `by` one end of a set of points. It faces `up` or `down`
# the kilometres. `valid-for` lists the tracks that a home signal lets trains onto.
signals:
  PrOL: {kind: distant, km: 20.823, line: Opatovice, announces: OL}
  PrPL: {kind: distant, km: 26.365, chainage: chocen, line: Praskačka, announces: PL}
  PrHS: {kind: distant, km: 30.135, chainage: chocen, line: Slezské Předměstí, announces: HS}
  PrPS: {kind: distant, km: 24.468, line: Předměřice, announces: PS}
  PrVS: {kind: distant, km: 1.700, chainage: turnov, line: Všestary, announces: VS}
  OL:
    kind: home
    km: 21.525
    line: Opatovice
    valid-for: &south [12a, 10a, 8, 6, 4a, 2, 1, 3a, 5a, 5, 7, 7a, 7b, 9, 11, 13, 15, 17]
  PL: {kind: home, km: 27.065, chainage: chocen, line: Praskačka, valid-for: *south}
  HS:
    kind: home
    km: 29.118
    chainage: chocen
    line: Slezské Předměstí
    valid-for: &north [8, 6, 2, 1, 3b, 5a, 5, 7, 7a, 7b, 9, 11, 13, 15, 17, 19, 21, 23]
  PS: {kind: home, km: 23.455, line: Předměřice, valid-for: *north}
  VS: {kind: home, km: 0.977, chainage: turnov, line: Všestary, valid-for: *north}
  L2: {kind: starter, km: 22.959, tracks: 2b, faces: up, seat: st2}
  L6: {kind: starter, km: 23.061, tracks: 6b, faces: up, seat: st2}
  L13: {kind: starter, km: 22.885, tracks: 13b, faces: up, seat: st2}
  L15: {kind: starter, km: 22.836, tracks: 15, faces: up, seat: st2}
  L17: {kind: starter, km: 22.791, tracks: 17, faces: up, seat: st2}
  L19: {kind: starter, km: 22.953, tracks: 19, faces: up, seat: st2}
  L21: {kind: starter, km: 22.950, tracks: 21, faces: up, seat: st2}
  L23: {kind: starter, km: 22.910, tracks: 23, faces: up, seat: st2}
  L25-31: {kind: starter, km: 22.857, by: 77 toe, faces: up, seat: st2}
  L51-59: {kind: starter, km: 22.807, by: 69a normal, faces: up, seat: st2}
  S1: {kind: starter, km: 22.217, tracks: 1, faces: down, seat: st1}
  S2: {kind: starter, km: 22.226, tracks: 2, faces: down, seat: st1}
  S3a: {kind: starter, km: 22.096, tracks: 3a, faces: down, seat: st1}
  S4a: {kind: starter, km: 22.176, tracks: 4a, faces: down, seat: st1}
  S5: {kind: starter, km: 22.099, tracks: 5a, faces: down, seat: st1}
  S6: {kind: starter, km: 22.234, tracks: 6, faces: down, seat: st1}
  S7: {kind: starter, km: 22.054, tracks: 7a, faces: down, seat: st1}
  S8: {kind: starter, km: 22.236, tracks: 8, faces: down, seat: st1}
  S9: {kind: starter, km: 22.022, tracks: 9, faces: down, seat: st1}
  S10a: {kind: starter, km: 22.065, tracks: 10a, faces: down, seat: st1}
  S11: {kind: starter, km: 22.028, tracks: 11, faces: down, seat: st1}
  S12a: {kind: starter, km: 22.065, tracks: 12a, faces: down, seat: st1}
  S13: {kind: starter, km: 22.054, tracks: 13, faces: down, seat: st1}
  S15: {kind: starter, km: 22.072, tracks: 15, faces: down, seat: st1}
  S17: {kind: starter, km: 22.095, tracks: 17, faces: down, seat: st1}
  S19-31: {kind: starter, km: 22.263, by: 33 toe, faces: down, seat: st1}
  Lc1: {kind: route, km: 22.535, tracks: 1, faces: up, seat: station-dispatcher}
  Lc2: {kind: route, km: 22.553, tracks: 2, faces: up, seat: station-dispatcher}
  Lc3: {kind: route, km: 22.581, tracks: 3b, faces: up, seat: station-dispatcher}
  Lc5: {kind: route, km: 22.615, tracks: 5, faces: up, seat: station-dispatcher}
  Lc6: {kind: route, km: 22.584, tracks: 6, faces: up, seat: station-dispatcher}
  Lc7: {kind: route, km: 22.616, tracks: 7b, faces: up, seat: station-dispatcher}
  Lc8: {kind: route, km: 22.586, tracks: 8, faces: up, seat: station-dispatcher}
  Lc9: {kind: route, km: 22.647, tracks: 9, faces: up, seat: station-dispatcher}
  Lc11: {kind: route, km: 22.685, tracks: 11, faces: up, seat: station-dispatcher}
  Lc13: {kind: route, km: 22.723, tracks: 13, faces: up, seat: station-dispatcher}
  Sc5: {kind: route, km: 22.439, tracks: 5, faces: down, seat: station-dispatcher, calling-on: no}
  Sc7: {kind: route, km: 22.465, tracks: 7b, faces: down, seat: station-dispatcher, calling-on: no}
  Sc8: {kind: route, km: 22.342, tracks: 8, faces: down, seat: station-dispatcher}
  Lc10a: {kind: route, km: 22.278, tracks: 10a, faces: up, seat: st1, calling-on: no}
  Lc12a: {kind: route, km: 22.324, tracks: 12a, faces: up, seat: st1, calling-on: no}
  Se1: {kind: shunt, km: 21.838, line: Opatovice, faces: up, seat: st1}
  Se2: {kind: shunt, km: 21.838, line: Praskačka, faces: up, seat: st1}
  Se3: {kind: shunt, km: 21.898, tracks: 10c, faces: up, seat: st1}
  Se4: {kind: shunt, km: 22.085, by: 20 toe, faces: down, seat: st1}
  Se5: {kind: shunt, km: 22.129, by: 27 toe, faces: up, seat: st1}
  Se6: {kind: shunt, km: 22.088, by: 31 toe, faces: up, seat: st1}
  Se7: {kind: shunt, km: 22.279, tracks: DKV, faces: down, seat: st1}
  Se8: {kind: shunt, km: 22.373, tracks: 5a, faces: up, seat: station-dispatcher}
  Se9: {kind: shunt, km: 22.397, tracks: 7a, faces: up, seat: station-dispatcher}
  Se10: {kind: shunt, km: 22.729, tracks: 6b, faces: down, seat: station-dispatcher}
  Se11: {kind: shunt, km: 22.833, tracks: 2b, faces: down, seat: station-dispatcher}
  Se12: {kind: shunt, km: 22.850, tracks: 13b, faces: down, seat: station-dispatcher}
  Se13: {kind: shunt, km: 22.814, tracks: DKV, faces: up, seat: st2}
  Se14: {kind: shunt, km: 23.164, line: Předměřice, faces: down, seat: st2}
  Se15: {kind: shunt, km: 23.081, tracks: 13c, faces: down, seat: st2}
  Se16: {kind: shunt, km: 23.244, line: Slezské Předměstí, faces: down, seat: st2}
  Se17: {kind: shunt, km: 0.636, chainage: turnov, line: Všestary, faces: down, seat: st2}
  Se18: {kind: shunt, km: 23.264, tracks: třebechovický, faces: down, seat: st2}
  Se19: {kind: shunt, km: 23.164, tracks: Elektroúsek, faces: down, seat: st2}
  Se101: {kind: shunt, km: 22.354, tracks: DKV, faces: up, seat: st1}
  Se102: {kind: shunt, km: 22.834, tracks: DKV, faces: down, seat: st2}
  Sp1: {kind: shunt, km: 27.360, chainage: chocen, tracks: 19c, faces: up, seat: st1}
  OSp1: {kind: shunt, km: 27.167, chainage: chocen, tracks: 19c, faces: up, seat: st1, announces: Sp1}

hub:
  speed: 40
  footway: {km: 22.592, tracks: [8, 6, 2, 1, 3b], article: 137}
  # Those who are told when the recorder fails (art. 38).
  told-of-recorder: [Všestary, Předměřice, Praskačka]
  # Departures from these tracks over this box need a spoken report (art. 77).
  spoken: {st1: [19, 21, 23, 25, 27, 29, 31], st2: [25, 27, 29, 31]}
  # For an arrival from the other end, the box pins these points so that they lead away from the track (art. 104).
  pins:
    st1:
      {5a: 18XA, 5: 18XA, 7: 14, 7a: 14, 7b: 14, 5a/7b: 10, 9: 10, 11: 8, 13: 11, 15: 15, 17: 17,
       19: [3, 17], 21: [3, 17], 23: [3, 17]}
    st2: {15: 76b, 17: 73}
  # And these for a departure toward the other end (art. 77).
  departure-pins: {st1: {5a/7b: 14}}
  # While such a route is ordered, no shunting move may pass these signals (art. 104).
  shunting-bars:
    - {route: departure, box: st1, tracks: [19, 21, 23, 25, 27, 29, 31], signals: [S19-31, Se7, Sp1]}
    - {route: departure, box: st2, tracks: [25, 27, 29, 31], signals: [L25-31, Se13, Se15]}
    - {route: arrival, box: st2, tracks: [8, 6, 2, 1, 3b], signals: [Se5, Se6]}
    - {route: arrival, box: st2, tracks: [19, 21, 23], signals: [S19-31]}
    - {route: arrival, box: st2, tracks: [6b, 2b, 13b], signals: [Se8, Se9]}
  # The sections of the overhead line (art. 9A).
  overhead:
    1: [4a, 6, 6b, 8, 10a, 12a]
    2: [2, 2b, 1, 3a, 3b, 5a, 5, 7, 7a, 7b]
    3: [9, 11, 13, 13b, 15]
    4: [17, 19, 21, 23, 25, 27, 29, 31, 51, 53, 55, 57, 59]
  # Art. 31C, each in its own line's kilometres. Those with a `reach`, between which a train works them, are watched
  # from here. A signal waits for those that are `tied` to its route, and without one they are closed by hand (86).
  crossings:
    17.501: {line: Opatovice, type: PZS 3SI}
    17.855: {line: Opatovice, type: PZS 3ZI}
    18.743: {line: Opatovice, type: PZS 3SI}
    19.409: {line: Opatovice, type: PZM 2}
    20.601: {line: Opatovice, type: kd}
    20.985: {line: Opatovice, type: PZS 3SI, reach: [20.065, 21.836]}
    21.620: {line: Opatovice, type: PZS 3SI, reach: [20.065, 21.836], tied: [arrival, departure]}
    20.918: {line: Praskačka, type: PZS 3ZI}
    21.907: {line: Praskačka, type: PZS 3ZI}
    22.462: {line: Praskačka, type: PZS 3SI}
    25.119: {line: Praskačka, type: PZS 3SI, reach: [24.250, 26.209]}
    26.195: {line: Praskačka, type: PZS 3SI, reach: [24.250, 27.310]}
    26.736: {line: Praskačka, type: PZS 3SI, reach: [25.134, 27.310], tied: departure}
    28.720: {line: Slezské Předměstí, type: PZS 2ZI, reach: [28.690, 29.118], tied: [arrival, departure]}
    29.133: {line: Slezské Předměstí, type: PZS 3ZI, reach: [28.984, 30.350], tied: [arrival, departure]}
    29.340: {line: Slezské Předměstí, type: PZS 2ZI, reach: [28.984, 30.350], tied: [arrival, departure]}
    30.918: {line: Slezské Předměstí, type: PZS 3ZI}
    31.590: {line: Slezské Předměstí, type: PZM 1}
    23.235: {line: Předměřice, type: PZS 2ZNI, reach: [23.143, 23.455], tied: [arrival, departure]}
    23.902: {line: Předměřice, type: PZS 3SNI, reach: [23.143, 24.877]}
    24.239: {line: Předměřice, type: PZS 3SNI, reach: [23.143, 25.861], tied: departure}
    24.864: {line: Předměřice, type: PZS 3ZBI, reach: [23.455, 26.100]}
    26.061: {line: Předměřice, type: PZM 1}
    1.168: {line: Všestary, type: k}
    1.365: {line: Všestary, type: PZS 3ZBI, reach: [0.639, 2.104]}
    2.708: {line: Všestary, type: PZS 3ZBI, reach: [1.700, 3.660]}
    4.633: {line: Všestary, type: k}
  # Art. 77's table. The interlocking has no route over these points, so trains run on calling-on.
  exceptional:
    - {line: Slezské Předměstí, tracks: [8, 6, 2, 1, 5a, 7a, 5, 7b, 9, 11, 13], points: [100XB, 100XA, 98, 93, 84XB, 84XA]}
    - {line: Slezské Předměstí, tracks: 15, points: [100XB, 98, 93, 84XA, 100XA, 84XB, 76]}
    - {line: Slezské Předměstí, tracks: 17, points: [100XB, 98, 93, 84XA, 100XA, 84XB, 76, 73]}
    - {line: Slezské Předměstí, tracks: 19, points: [100XB, 98, 93, 84XA, 100XA, 84XB, 76, 73, 66]}
    - {line: Slezské Předměstí, tracks: [21, 23], points: [100XB, 98, 93, 84XA, 100XA, 84XB, 76, 73, 66, 58]}
    - {line: Slezské Předměstí, tracks: 15, points: [100XB, 98, 93, 85XA, 100XA, 85XB, 76]}
    - {line: Slezské Předměstí, tracks: 17, points: [100XB, 98, 93, 85XA, 100XA, 85XB, 76, 73]}
    - {line: Slezské Předměstí, tracks: 19, points: [100XB, 98, 93, 85XA, 100XA, 85XB, 76, 73, 66]}
    - {line: Slezské Předměstí, tracks: [21, 23], points: [100XB, 98, 93, 85XA, 100XA, 85XB, 76, 73, 66, 58]}
    - {line: Předměřice, tracks: [8, 6, 2, 1, 5, 7, 9, 11, 13], points: [110, 98, 93, 84XA, 84XB]}
    - {line: Předměřice, tracks: 15, points: [110, 98, 93, 84XA, 84XB, 76]}
    - {line: Předměřice, tracks: 17, points: [110, 98, 93, 84XA, 84XB, 76, 73]}
    - {line: Předměřice, tracks: 19, points: [110, 98, 93, 84XA, 84XB, 76, 73, 66]}
    - {line: Předměřice, tracks: [21, 23], points: [110, 98, 93, 84XA, 84XB, 76, 73, 66, 58]}
    - {line: Předměřice, tracks: 15, points: [110, 98, 93, 85XA, 85XB, 76]}
    - {line: Předměřice, tracks: 17, points: [110, 98, 93, 85XA, 85XB, 76, 73]}
    - {line: Předměřice, tracks: 19, points: [110, 98, 93, 85XA, 85XB, 76, 73, 66]}
    - {line: Předměřice, tracks: [21, 23], points: [110, 98, 93, 85XA, 85XB, 76, 73, 66, 58]}
    - {line: Všestary, tracks: 15, points: [75, 90, 85XA, 85XB, 76]}
    - {line: Všestary, tracks: 17, points: [75, 90, 85XA, 85XB, 76, 73]}
    - {line: Všestary, tracks: 19, points: [75, 90, 85XA, 85XB, 76, 73, 66]}
    - {line: Všestary, tracks: [21, 23], points: [75, 90, 85XA, 85XB, 76, 73, 66, 58]}
    - {line: Všestary, tracks: 15, points: [75, 64, 93, 84XA, 84XB, 76]}
    - {line: Všestary, tracks: 17, points: [75, 64, 93, 84XA, 84XB, 76, 73]}
    - {line: Všestary, tracks: 19, points: [75, 64, 93, 84XA, 84XB, 76, 73, 66]}
    - {line: Všestary, tracks: [21, 23], points: [75, 64, 93, 84XA, 84XB, 76, 73, 66, 58]}
    - {line: Všestary, tracks: 25, points: [75, 90, 85XA, 85XB, 82, 77]}
    - {line: Všestary, tracks: [27, 29], points: [75, 90, 85XA, 85XB, 82, 77, 74XA, 70]}
    - {line: Všestary, tracks: 31, points: [75, 90, 85XA, 85XB, 82, 77, 74XA]}
    - {line: Všestary, tracks: 53, points: [75, 90, 85XA, 85XB, 82, 80, 72, 69, 65]}
    - {line: Všestary, tracks: 55, points: [75, 90, 85XA, 85XB, 82, 80, 72, 69, 67]}
    - {line: Všestary, tracks: 57, points: [75, 90, 85XA, 85XB, 82, 80, 72, 69, 67, 63XA]}
    - {line: Praskačka, tracks: 8, points: [1, 5, 7, 9, 13, 40, 43]}
    - {line: Praskačka, tracks: [8, 6], points: [1, 5, 16, 19, 27, 32]}
    - {line: Praskačka, tracks: [8, 6], points: [1, 5, 7, 9, 16, 19, 27, 32]}
    - {line: Praskačka, tracks: [2, 1], points: [1, 5, 16, 19, 31]}
    - {line: Praskačka, tracks: [2, 1], points: [1, 5, 7, 9, 16, 19, 31]}
    - {line: Opatovice, tracks: 8, points: [2, 5, 7, 9, 13, 40, 43]}
    - {line: Opatovice, tracks: [8, 6], points: [2, 5, 7, 9, 16, 19, 27, 32]}
    - {line: Opatovice, tracks: [8, 6], points: [2, 4, 19, 27, 32]}
    - {line: Opatovice, tracks: [2, 1], points: [2, 5, 7, 9, 16, 19, 31]}
    - {line: Opatovice, tracks: [2, 1], points: [2, 4, 19, 31]}

working: {priority: Všestary}

# The article behind each grading rule. Any other rule rests on the general operating rules.
rules:
  recorder-untold: 38
  no-consent: 56
  clear-back-early: 56
  complete-unreported: 56
  counter-unnoted: 63
  entry-missing: 63
  entry-wrong: 63
  tail-unseen: 71
  no-look: 75
  expected-untold: 77
  read-back: 77
  release-unreported: 77
  false-report: 77
  command-unordered: 77
  points-unguarded: 77
  points-unchecked: 77
  points-unclamped: 77
  points-unlocked: 77
  crossing-unclosed: 77
  dead-end-unwarned: 77
  track-unfit: 77
  no-platform: 7, 21
  priority: 79
  alarm-ignored: 86
  opened-unsafely: 86
  no-permit: 95
  shunt-unallowed: 102
  flank-unpinned: 104
  shunt-against-train: 104
  escort: 137
  dead-section: 9A

# What the locking leaves to the rule book. `stavedlo prove` confirms each, and fails on any other.
gaps:
  - points: 33
    signals: S19-31
    article: 77
    why: &guarded
      en: They are thrown by hand and nothing locks them. The second signaller guards them.
      cs: Přestavují se ručně a nic je nezamyká. Střeží je druhý signalista.
  - {points: 35, signals: S19-31, article: 77, why: *guarded}
  - {points: 39, signals: S19-31, article: 77, why: *guarded}
  - {points: 41, signals: S19-31, article: 77, why: *guarded}
  - {points: 42, signals: S19-31, article: 77, why: *guarded}
  - {points: 45, signals: S19-31, article: 77, why: *guarded}
  - points: 63XA
    signals: L51-59
    article: 22
    why: &by-hand
      en: They are thrown by hand, and the signal does not depend on them.
      cs: Přestavují se ručně a návěstidlo na nich nezávisí.
  - {points: 65, signals: L51-59, article: 22, why: *by-hand}
  - {points: 67, signals: L51-59, article: 22, why: *by-hand}
  - {points: 69a, signals: L51-59, article: 22, why: *by-hand}
  - {points: 69b, signals: L51-59, article: 22, why: *by-hand}

assumptions:
  - en: >-
      The plan (annex 1) and the locking tables (annex 6) are missing. The plan is rebuilt from the tracks' ends, the
      signals, the coupled pairs and art. 77's table. The kilometres of points and derailers, which leg is normal, the
      track circuits' joints and all speeds are our estimate. Routes, conflicts and flank protection follow from it.
    cs: >-
      Plánek (příloha 1) a závěrové tabulky (příloha 6) chybějí. Kolejiště je sestaveno z konců kolejí, návěstidel,
      dvojic výhybek a tabulky čl. 77. Polohy výhybek a výkolejek, jejich základní směr, styky kolejových obvodů
      a všechny rychlosti jsou náš odhad. Cesty, výluky a boční ochrana z něj vyplývají.
  - en: >-
      Every row of art. 77's table is a path here, two of them only with a reading of ours. Track 57 is in no table,
      and is laid beside 59 with no stated length. Points 63 in its row are read as 63XA, because 63 lie in the middle
      area. Track 5b is the track that art. 21 calls 5. Points 38 and 46, which no table has, are left out.
    cs: >-
      Každý řádek tabulky čl. 77 je zde sjízdnou cestou, dva z nich jen v našem výkladu. Kolej 57 v žádné tabulce není
      a leží vedle koleje 59 bez udané délky. Výhybku 63 v jejím řádku čteme jako 63XA, protože 63 leží ve Středu.
      Kolej 5b je kolej, kterou čl. 21 nazývá 5. Výhybky 38 a 46, které žádná tabulka neuvádí, vynecháváme.
  - en: >-
      Two rows of that table are met only in part. Track 8 over 40 and 43 is an arrival and no departure, because a train
      on track 8 stands beyond those points. The other southern ways to track 8 also run over 43, which lie within it.
      The far box answers an order only when it has points to secure for it.
    cs: >-
      Dva řádky této tabulky splňujeme jen zčásti. Na 8. kolej přes výhybky 40 a 43 lze vjet, ale nelze tudy odjet, protože
      vlak na 8. koleji stojí až za nimi. Ostatní cesty z jihu na 8. kolej vedou i přes výhybku 43, která v ní leží.
      Stavědlo na opačném zhlaví odpovídá na příkaz jen tehdy, má-li pro něj zajistit výhybky.
  - en: >-
      The posted kilometres of L19, L21, L23 and Se17 leave 90 m for the north throat, so its points lie closer than
      real ones could. Art. 32's distances from the home signals to the first points contradict the shunting signals'
      kilometres, and the signals are followed. Where a track's ends are closer than its length, less fits on it:
      264 m on track 5a and 417 m on track 25. Engines use only the inner part of each headshunt.
    cs: >-
      Polohy návěstidel L19, L21, L23 a Se17 nechávají severnímu zhlaví 90 m, takže jeho výhybky leží hustěji, než je
      možné. Vzdálenosti vjezdových návěstidel od krajních výhybek v čl. 32 odporují polohám seřaďovacích návěstidel;
      řídíme se návěstidly. Kde jsou konce koleje blíže než její délka, vejde se na ni méně:
      264 m na kolej 5a a 417 m na kolej 25. Z každé výtažné koleje používají lokomotivy jen bližší část.
  - en: >-
      Three lines' kilometres meet here: 27.959 = 22.432 = 0.000. The crossings are at 28.720, 20.985 and 23.235, as in
      art. 31C, and VS is at 0.977. The limit marker of OL is listed outside that signal, so it is put 157 m from the
      first points. The neighbours' kilometres are our estimate, and all surnames are invented.
    cs: >-
      Stýkají se zde kilometry tří tratí: 27,959 = 22,432 = 0,000. Přejezdy leží v km 28,720, 20,985 a 23,235 podle
      čl. 31C a VS v km 0,977. Označník u OL je uveden před tímto návěstidlem, proto jej klademe 157 m od krajní
      výhybky. Polohy sousedních stanic jsou náš odhad a všechna příjmení jsou smyšlená.
  - en: >-
      A double slip is two sets of points, toe to toe. Points 6a and 6b have no bolt lever of their own. Where the private
      sidings, their points (D, T and TD) and the goods yard's ladders lie is our guess. No train serves them, and
      their keys are not modelled. The boxes work Se101, Se102 and Sp1, and the depot is one track.
      Art. 22 gives VkZ1 a lever, but art. 31A couples it with the motor of 93XA, and that is followed.
    cs: >-
      Křižovatková výhybka jsou dvě výhybky hroty k sobě. Výhybky 6a a 6b nemají vlastní závorníkovou páku. Poloha
      vleček, jejich výhybek (D, T a TD) a matečných kolejí nákladiště je náš odhad. Žádný vlak je neobsluhuje a jejich
      klíče nemodelujeme. Se101, Se102 a Sp1 obsluhují stavědla a depo je jedna kolej.
      Čl. 22 dává výkolejce VkZ1 páku, ale čl. 31A ji spojuje s přestavníkem výhybky 93XA; řídíme se čl. 31A.
  - en: >-
      Annex 5A, on working the equipment, is missing. Each line has one command, signal block, route lever, route block
      and block stop of pattern 5007, named after its home signal. The panel follows today's JOP. A crossover gives
      flank protection only when it lies normal. The second signaller throws and guards hand points for the first.
    cs: >-
      Příloha 5A o obsluze zařízení chybí. Každá trať má jeden povel, návěstní hradlo, kolejový závěrník, závěr výměn
      a hradlovou zarážku vzoru 5007, nazvané po vjezdovém návěstidle. Pracoviště odpovídá dnešnímu JOP. Kolejová
      spojka chrání z boku jen v základní poloze. Ruční výhybky přestavuje a střeží pro prvního signalistu druhý.
  - en: >-
      Each line is one block section, and the junction Plačice is not modelled. Crossings 29.133 and 29.340 close with
      the route, not by a button. The reach of 28.720 and 23.235 is our estimate. Every crossing warns for 20 s, and its
      line's box has its buttons. Crossings that are watched elsewhere never fail.
    cs: >-
      Každá trať je jeden oddíl a odbočku Plačice nemodelujeme. Přejezdy 29,133 a 29,340 se uzavírají s vlakovou cestou,
      ne tlačítkem. Ovládací obvody přejezdů 28,720 a 23,235 jsou náš odhad. Každý přejezd má předzváněcí dobu 20 s
      a jeho tlačítka má stavědlo dané trati. Přejezdy kontrolované jinde poruchu nemají.
  - en: >-
      An arrival on track 8 runs to S8, and a driver stops on the track named in the order. Art. 104's bans on shunting
      are read as lists of signals. Art. 77 once says “south” for St 2, which is read as north. Art. 138 leaves a dead
      overhead section to agreement: here pantographs are lowered, and a diesel pilot hauls what must run there.
    cs: >-
      Vjezd na 8. kolej končí u S8 a strojvedoucí zastavuje na koleji uvedené v příkazu. Zákazy posunu z čl. 104 čteme
      jako seznamy návěstidel. Čl. 77 jednou uvádí u St 2 „jižní“ zhlaví; čteme severní. Čl. 138 nechává napěťovou
      výluku dohodě: zde se stahují sběrače a co tudy musí jet, táhne motorová lokomotiva.
  - en: >-
      Art. 21 gives track 14a to passenger sets, and 16a and 18a to engines and single coaches. Sets are stabled on all
      three, and then on the sorting tracks 31 down to 9, always by way of a headshunt. Which kind of train goes first is
      not in art. 79: we take the usual order, from expresses down to light engines.
    cs: >-
      Čl. 21 určuje kolej 14a osobním soupravám a koleje 16a a 18a lokomotivám a jednotlivým vozům. Soupravy odstavujeme
      na všechny tři a potom na směrové koleje 31 až 9, vždy přes výtažnou kolej. Který druh vlaku má přednost, čl. 79
      neuvádí: držíme se obvyklého pořadí od expresů po lokomotivní vlaky.
