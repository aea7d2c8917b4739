# yaml-language-server: $schema=../scenario.schema.json
name: The simulated BMS tapers for a cell that fills early, and ends the charge
tags: [charge, long]
settings: { battery.kind: cells, battery.cells: 16, battery.soc: 70 %, battery.imbalance: 10 % }
steps:
  - bms: simulated
  - expect: { current: 50 A, within: 2 s }
  - expect: { highest_cell: below 3.65 V, for: 30 min }
  - expect: { state: stopped, soc: 88 % .. 90 % }
