# yaml-language-server: $schema=../scenario.schema.json
name: A reset does not clear a failure that is still there
tags: [recovery]
settings: { battery.kind: fixed, battery.voltage: 300 V }
steps:
  - bms: { voltage: 320.1 V, current: 58.2 A }
  - expect: { current: 58.2 A, within: 3 s }
  - fault: hardware
  - reset
  - expect: { output: off, hardware: true, for: 3 s }
