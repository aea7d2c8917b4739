# yaml-language-server: $schema=../scenario.schema.json
name: A request for 0 V stops
tags: [stops]
settings: { battery.kind: fixed, battery.voltage: 300 V }
steps:
  - bms: { voltage: 320.1 V, current: 58.2 A }
  - expect: { current: 58.2 A, within: 3 s }
  - bms: { voltage: 0 V }
  - expect: { state: stopped, reason: 0 V, for: 2 s }
