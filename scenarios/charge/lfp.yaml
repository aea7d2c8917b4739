# yaml-language-server: $schema=../scenario.schema.json
name: A whole CC/CV charge of a 16-cell LFP pack
description: The BMS only sets the limits, so the taper is the charger holding its voltage.
tags: [charge, long]
settings: { battery.kind: cells, battery.cells: 16, battery.capacity: 100 Ah, battery.soc: 10 % }
steps:
  - bms: { voltage: 56.8 V, current: 50 A }
  - expect: { current: 50 A, within: 2 s, for: 100 min }
  - expect: { voltage: 56.8 V, within: 10 min }
  - expect: { current: below 2 A, voltage: 56.8 V, within: 10 min }
  - bms: { control: finished }
  - expect: { output: off, soc: above 98 %, highest_cell: below 3.56 V, for: 1 min }
