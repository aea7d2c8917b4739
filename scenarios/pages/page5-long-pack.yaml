# yaml-language-server: $schema=../scenario.schema.json
name: A pack of 300 cells tells its count on page 5, and charges
tags: [pages]
settings: { battery.kind: cells, battery.cells: 300, battery.capacity: 40 Ah, charger.max_voltage: 1200 V }
steps:
  - bms: simulated
  - expect: { current: 20 A, within: 2 s, for: 10 s }
