# yaml-language-server: $schema=../scenario.schema.json
name: Several chargers fill one pack together
tags: [several, long]
address: [E5, E7, E8]
settings: { battery.kind: cells, battery.capacity: 100 Ah, battery.soc: 50 % }
steps:
  - bms: { voltage: 350 V, current: 20 A }
  - wait: 10 min
  - expect: { soc: 60 % +- 0.1 % }
