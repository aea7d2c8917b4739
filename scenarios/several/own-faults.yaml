# yaml-language-server: $schema=../scenario.schema.json
name: Each of several chargers has its own faults
tags: [several]
address: [E5, E7, E8]
settings: { battery.kind: fixed, battery.voltage: 300 V }
steps:
  - bms: { voltage: 320 V, current: 10 A }
  - charger: E7
  - expect: { current: 10 A, within: 1 s }
  - fault: over-temperature
  - expect: { output: off, status: 0BB8 0000 02 000000, within: 1 s }
  - charger: E8
  - expect: { current: 10 A, flags: none, for: 3 s }
  - charger: E5
  - expect: { current: 10 A, flags: none }
