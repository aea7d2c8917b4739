# yaml-language-server: $schema=../scenario.schema.json
name: The extended layout tells a low, a high and a missing input apart
tags: [layouts]
settings: { battery.kind: fixed, battery.voltage: 300 V, charger.status_layout: tc-extended }
table:
  - { input: 80 V, flags: "04" }
  - { input: 280 V, flags: "08" }
  - { input: 0 V, flags: 0C }
steps:
  - bms: { voltage: 320 V, current: 10 A }
  - plant: { input_voltage: $input }
  - expect: { input_voltage: true, status: 0BB8 0000 $flags 0C 00 xx, within: 1 s }
