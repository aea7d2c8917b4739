# yaml-language-server: $schema=../scenario.schema.json
name: At E6, page 0 is Message 1 and the other pages count too
tags: [addresses]
settings: { battery.kind: fixed, battery.voltage: 300 V }
address: E6
steps:
  - bms: { voltage: 320.1 V, current: 58.2 A }
  - expect: { current: 58.2 A, within: 3 s }
  - bms: { page1: { current: 10 A } }
  - expect: { current: 10 A }
