# yaml-language-server: $schema=../scenario.schema.json
name: A fault that clears does not bring an old request back
tags: [faults]
settings: { battery.kind: fixed, battery.voltage: 300 V }
steps:
  - bms: { voltage: 320.1 V, current: 58.2 A }
  - expect: { current: 58.2 A, within: 3 s }
  - fault: reversed-battery
  - bms: silent
  - wait: 6 s
  - clear: reversed-battery
  - expect: { output: off, flags: [timeout], for: 3 s }
