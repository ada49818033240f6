format: 1
station: ../stations/hradec-kralove.yaml
start: 06:00
trains:
  - {number: Os 5501, from: Všestary, arrive: 06:15}
  - {number: Os 5504, to: Všestary, depart: 06:30}
