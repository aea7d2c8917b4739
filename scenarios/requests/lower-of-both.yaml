# yaml-language-server: $schema=../scenario.schema.json
name: Of Message 1 and page 1, the lower voltage and the lower current count
tags: [requests]
settings: { battery.kind: fixed, battery.voltage: 300 V }
steps:
  - bms: { voltage: 320.1 V, current: 58.2 A }
  - expect: { current: 58.2 A, within: 3 s }
  - bms: { page1: { current: 20 A } }
  - expect: { current: 20 A, for: 2 s }
  - bms: { current: 10 A }
  - expect: { current: 10 A, for: 2 s }
  - bms: { page1: { voltage: 290 V } }
  - expect: { current: 0 A, for: 2 s }
