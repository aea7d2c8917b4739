# yaml-language-server: $schema=../scenario.schema.json
name: A request after 4.999 s is in time
tags: [timeout]
settings: { battery.kind: fixed, battery.voltage: 300 V }
steps:
  - bms: { voltage: 320.1 V, current: 58.2 A, period: 4.999 s }
  - expect: { current: 58.2 A, timeout: false, within: 3 s, for: 30 s }
