# yaml-language-server: $schema=../scenario.schema.json
name: After five silent seconds, a BMS that sends fewer messages may charge
tags: [recovery, timeout]
settings: { battery.kind: fixed, battery.voltage: 300 V }
steps:
  - bms: { voltage: 320.1 V, current: 58.2 A }
  - expect: { current: 58.2 A, within: 3 s }
  - bms: { highest_cell: 3.3 V }
  - bms: silent
  - wait: 5.1 s
  - silence: page3
  - bms: resume
  - expect: { output: on, timeout: false, for: 10 s }
