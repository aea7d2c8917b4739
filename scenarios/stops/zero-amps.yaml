# yaml-language-server: $schema=../scenario.schema.json
name: A request for 0 A stops, and the next one starts again
tags: [stops]
settings: { battery.kind: fixed, battery.voltage: 300 V }
steps:
  - bms: { voltage: 320.1 V, current: 58.2 A }
  - expect: { current: 58.2 A, within: 3 s }
  - bms: { current: 0 A }
  - expect: { state: stopped, flags: none, for: 2 s }
  - bms: { current: 5 A }
  - expect: { current: 5 A, within: 1 s }
