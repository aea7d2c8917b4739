# yaml-language-server: $schema=../scenario.schema.json
name: A hardware failure sets bit 0 and stays until a reset
tags: [faults, recovery]
settings: { battery.kind: fixed, battery.voltage: 300 V }
steps:
  - bms: { voltage: 320.1 V, current: 58.2 A }
  - expect: { current: 58.2 A, within: 3 s }
  - fault: hardware
  - expect: { output: off, status: 0BB8 0000 01 000000, within: 1 s }
  - clear: hardware
  - expect: { output: off, flags: [hardware], for: 10 s }
  - reset
  - expect: { current: 58.2 A, flags: none, within: 3 s }
