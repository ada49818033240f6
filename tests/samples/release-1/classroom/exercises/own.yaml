station: predni-porici
seat: keeper
trains:
  - {number: 7903, from: Březnice, to: Tochovice, pass: 7:20}
