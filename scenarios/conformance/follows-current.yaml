# yaml-language-server: $schema=../scenario.schema.json
name: The current follows the request, down and up
tags: [conformance, requests]
settings: { battery.kind: fixed, battery.voltage: 300 V }
steps:
  - bms: { voltage: 320.1 V, current: 58.2 A }
  - expect: { current: 58.2 A, within: 3 s }
  - bms: { current: 20 A }
  - expect: { current: 20 A, flags: none, within: 1 s, for: 1 s }
  - bms: { current: 40 A }
  - expect: { current: 40 A, within: 2 s }
