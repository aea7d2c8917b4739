# yaml-language-server: $schema=../scenario.schema.json
name: A BMS that sends every 100 ms still gets one status a second
tags: [conformance, status]
settings: { battery.kind: fixed, battery.voltage: 300 V }
steps:
  - bms: { voltage: 320.1 V, current: 58.2 A, period: 100 ms }
  - expect: { current: 58.2 A, within: 3 s, for: 3 s }
