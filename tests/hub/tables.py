"""The figures in the station rules' own tables. Nothing here is taken from the station file."""


def _pairs(text):
    return dict(pair.split("=") for pair in text.split())


# Art. 21, in metres. Track 8 is measured to S8.
LENGTHS = _pairs("""
12a=259 10a=213 8=344 6=346 6b=332 4a=80 2=315 2b=126 1=328 3a=175 3b=60 5a=295 5=179 7=564 7a=342 7b=159 9=636 11=614
13=642 13b=35 15=764 17=696 19=489 21=409 23=384 25=475 27=352 29=328 31=370 51=282 53=275 55=231 10b=146 12b=152
14b=175 16b=208 18b=189 20a=50 20b=208 22a=72 22b=145 24b=259 26b=244 28b=244 30b=157 38b=140 40b=123 14a=179 16a=179
18a=163 59=186 10c=250 13c=658 19c=630 plotišťský=209 třebechovický=400 spojka=36
""")

# Art. 22 and 23: how points and derailers are worked, and from where.
WORKED = {
    ("motor", "st1"): "1 2 4a 4b 5a 5b 7 9 13 16 18 19a 19b 27 31 32 40 43 Vk2",
    ("lever", "st1"): "3 6a 6b 8 10 11 12 14 15 17 18XA 21 23 VkVP1",
    ("hand", ""): """
20 22 24 26 33 35 39 41 42 45 49XA 63XA 65 67 69a 69b 79 86 86XA 87 88 89 91 94 95 97XA 99 102 103 107 108 108XA 109
109XA D1 D2 D3 D4 D5 D6 T1 T2 T3 T4 TD1 TD2 VkVs1 VkVČE1 VkTD1 VkTD2 VkMO1 VkMO2 VkD2 VkD5 VkSk1 VkTs1 Vk301 PI1 VkPI1
M1 VkM1
""",
    ("motor", "station-dispatcher"): "47 49 51 52 53 54 55 56 59XB 59XA 63 68 74",
    ("motor", "st2"): """
58 64 66 70 72 73 74XA 75 76a1 76a2 76b1 76b2 77 80 82 84XA 84XB 85XA 85XB 90 92 93a1 93a2 93b1 93b2 93XA 97 98a1 98a2
98b1 98b2 100XA 100XB 101 110 Vk01
""",
    ("lever", "st2"): "VkZ1",
}

# Art. 31A.
COUPLED = """
1/5b 2/4b 5a/7 9/16 18/Vk2 40/43 80/72 84XA/92 64/75 93XA/VkZ1 110/Vk01 100XA/101 90/97 85XA/93b 93a/98b 98a/100XB
76a/84XB
"""

# Art. 31C, each in its own line's kilometres.
CROSSINGS = _pairs("""
31.590=PZM-1 30.918=PZS-3ZI 29.340=PZS-2ZI 29.133=PZS-3ZI 28.720=PZS-2ZI 26.736=PZS-3SI 26.195=PZS-3SI 25.119=PZS-3SI
22.462=PZS-3SI 21.907=PZS-3ZI 20.918=PZS-3ZI 1.168=k 1.365=PZS-3ZBI 2.708=PZS-3ZBI 4.633=k 17.501=PZS-3SI
17.855=PZS-3ZI 18.743=PZS-3SI 19.409=PZM-2 20.601=kd 20.985=PZS-3SI 21.620=PZS-3SI 23.235=PZS-2ZNI 23.902=PZS-3SNI
24.239=PZS-3SNI 24.864=PZS-3ZBI 26.061=PZM-1
""")

# Art. 32, likewise.
SIGNALS = _pairs("""
PrPL=26.365 PrOL=20.823 PrHS=30.135 PrPS=24.468 PrVS=1.700 PL=27.065 OL=21.525 HS=29.118 PS=23.455 VS=0.977 L2=22.959
L6=23.061 L13=22.885 L15=22.836 L17=22.791 L19=22.953 L21=22.950 L23=22.910 L25-31=22.857 L51-59=22.807 S1=22.217
S2=22.226 S5=22.099 S6=22.234 S7=22.054 S8=22.236 S9=22.022 S10a=22.065 S11=22.028 S12a=22.065 S13=22.054 S15=22.072
S17=22.095 S19-31=22.263 S3a=22.096 S4a=22.176 Lc1=22.535 Lc2=22.553 Lc3=22.581 Lc5=22.615 Lc6=22.584 Lc7=22.616
Lc8=22.586 Lc9=22.647 Lc11=22.685 Lc13=22.723 Sc5=22.439 Sc7=22.465 Sc8=22.342 Lc10a=22.278 Lc12a=22.324 Se1=21.838
Se2=21.838 Se3=21.898 Se4=22.085 Se5=22.129 Se6=22.088 Se7=22.279 Se8=22.373 Se9=22.397 Se10=22.729 Se11=22.833
Se12=22.850 Se13=22.814 Se14=23.164 Se15=23.081 Se16=23.244 Se17=0.636 Se18=23.264 Se19=23.164 Se101=22.354
Se102=22.834 Sp1=27.360 OSp1=27.167
""")

# Art. 77: a line, its tracks, and the points on the way.
EXCEPTIONAL = [
    ("Slezské Předměstí", "8 6 2 1 5a 7a 5b 7b 9 11 13", "100XB 100XA 98 93 84XB 84XA"),
    ("Slezské Předměstí", "15", "100XB 98 93 84XA 100XA 84XB 76"),
    ("Slezské Předměstí", "17", "100XB 98 93 84XA 100XA 84XB 76 73"),
    ("Slezské Předměstí", "19", "100XB 98 93 84XA 100XA 84XB 76 73 66"),
    ("Slezské Předměstí", "21 23", "100XB 98 93 84XA 100XA 84XB 76 73 66 58"),
    ("Slezské Předměstí", "15", "100XB 98 93 85XA 100XA 85XB 76"),
    ("Slezské Předměstí", "17", "100XB 98 93 85XA 100XA 85XB 76 73"),
    ("Slezské Předměstí", "19", "100XB 98 93 85XA 100XA 85XB 76 73 66"),
    ("Slezské Předměstí", "21 23", "100XB 98 93 85XA 100XA 85XB 76 73 66 58"),
    ("Předměřice", "8 6 2 1 5 7 9 11 13", "110 98 93 84XA 84XB"),
    ("Předměřice", "15", "110 98 93 84XA 84XB 76"),
    ("Předměřice", "17", "110 98 93 84XA 84XB 76 73"),
    ("Předměřice", "19", "110 98 93 84XA 84XB 76 73 66"),
    ("Předměřice", "21 23", "110 98 93 84XA 84XB 76 73 66 58"),
    ("Předměřice", "15", "110 98 93 85XA 85XB 76"),
    ("Předměřice", "17", "110 98 93 85XA 85XB 76 73"),
    ("Předměřice", "19", "110 98 93 85XA 85XB 76 73 66"),
    ("Předměřice", "21 23", "110 98 93 85XA 85XB 76 73 66 58"),
    ("Všestary", "15", "75 90 85XA 85XB 76"),
    ("Všestary", "17", "75 90 85XA 85XB 76 73"),
    ("Všestary", "19", "75 90 85XA 85XB 76 73 66"),
    ("Všestary", "21 23", "75 90 85XA 85XB 76 73 66 58"),
    ("Všestary", "15", "75 64 93 84XA 84XB 76"),
    ("Všestary", "17", "75 64 93 84XA 84XB 76 73"),
    ("Všestary", "19", "75 64 93 84XA 84XB 76 73 66"),
    ("Všestary", "21 23", "75 64 93 84XA 84XB 76 73 66 58"),
    ("Všestary", "25", "75 90 85XA 85XB 82 77"),
    ("Všestary", "27 29", "75 90 85XA 85XB 82 77 74XA 70"),
    ("Všestary", "31", "75 90 85XA 85XB 82 77 74XA"),
    ("Všestary", "53", "75 90 85XA 85XB 82 80 72 69 65"),
    ("Všestary", "55", "75 90 85XA 85XB 82 80 72 69 67"),
    ("Všestary", "57", "75 90 85XA 85XB 82 80 72 69 67 63"),
    ("Praskačka", "8", "1 5 7 9 13 40 43"),
    ("Praskačka", "8 6", "1 5 16 19 27 32"),
    ("Praskačka", "8 6", "1 5 7 9 16 19 27 32"),
    ("Praskačka", "2 1", "1 5 16 19 31"),
    ("Praskačka", "2 1", "1 5 7 9 16 19 31"),
    ("Opatovice", "8", "2 5 7 9 13 40 43"),
    ("Opatovice", "8 6", "2 5 7 9 16 19 27 32"),
    ("Opatovice", "8 6", "2 4 19 27 32"),
    ("Opatovice", "2 1", "2 5 7 9 16 19 31"),
    ("Opatovice", "2 1", "2 4 19 31"),
]

# Art. 104: the far box's points that must lead away from an arrival's track.
PINS = {
    "st1": _pairs("5a=18XA 5=18XA 7a=14 7b=14 5a/7b=10 9=10 11=8 13=11 15=15 17=17 19=3,17 21=3,17 23=3,17"),
    "st2": _pairs("15=76b 17=73"),
}
