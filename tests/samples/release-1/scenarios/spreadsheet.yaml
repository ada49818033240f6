station: ../stations/tochovice.yaml
trains: spreadsheet.csv
