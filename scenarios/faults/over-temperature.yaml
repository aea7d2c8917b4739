# yaml-language-server: $schema=../scenario.schema.json
name: Heat derates first, then sets bit 1, and clears when the stage has cooled
tags: [faults, recovery]
settings: { battery.kind: fixed, battery.voltage: 300 V }
steps:
  - bms: { voltage: 320.1 V, current: 58.2 A }
  - expect: { current: 58.2 A, within: 3 s }
  - plant: { stage_temperature: 80 °C }
  - expect: { current: 30 A .. 40 A, reason: derating, flags: none, for: 1 s }
  - plant: { stage_temperature: 86 °C }
  - expect: { output: off, status: 0BB8 0000 02 000000, within: 1 s, for: 15 s }
  - expect: { output: on, flags: none, within: 15 s }
