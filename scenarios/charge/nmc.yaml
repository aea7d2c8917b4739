# yaml-language-server: $schema=../scenario.schema.json
name: A whole CC/CV charge of a 96-cell NMC pack
tags: [charge, long]
settings: { battery.kind: cells, battery.chemistry: nmc, battery.capacity: 60 Ah, battery.soc: 10 % }
steps:
  - bms: { voltage: 403.2 V, current: 30 A }
  - expect: { current: 30 A, within: 2 s, for: 90 min }
  - expect: { voltage: 403.2 V, within: 30 min }
  - expect: { current: below 3 A, voltage: 403.2 V, within: 30 min }
  - bms: { control: finished }
  - expect: { output: off, soc: above 99 %, highest_cell: below 4.2 V, for: 1 min }
