# yaml-language-server: $schema=../scenario.schema.json
name: Mains out of range set bit 2 until they return
tags: [faults, recovery]
settings: { battery.kind: fixed, battery.voltage: 300 V }
table: [{ mains: 0 V }, { mains: 280 V }]
steps:
  - bms: { voltage: 320.1 V, current: 58.2 A }
  - expect: { current: 58.2 A, within: 3 s }
  - plant: { input_voltage: $mains }
  - expect: { output: off, status: 0BB8 0000 04 000000, within: 1 s }
  - plant: { input_voltage: 230 V }
  - expect: { output: on, flags: none }
