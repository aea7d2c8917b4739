# yaml-language-server: $schema=../scenario.schema.json
name: Three lost frames in a row do not interrupt the charge
tags: [conformance, timeout]
settings: { battery.kind: fixed, battery.voltage: 300 V }
steps:
  - bms: { voltage: 320.1 V, current: 58.2 A }
  - expect: { current: 58.2 A, within: 3 s }
  - bms: resume
  - drop: { count: 3 }
  - expect: { current: 58.2 A, timeout: false, for: 6 s }
