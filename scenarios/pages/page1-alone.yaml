# yaml-language-server: $schema=../scenario.schema.json
name: Page 1 alone is a request
tags: [pages]
settings: { battery.kind: fixed, battery.voltage: 300 V }
steps:
  - bms: { page1: { voltage: 320.1 V, current: 58.2 A, discharge_limit: 20 A } }
  - expect: { current: 58.2 A, within: 3 s, for: 6 s }
