# yaml-language-server: $schema=../scenario.schema.json
name: A page past 5 changes nothing
tags: [addresses]
settings: { battery.kind: fixed, battery.voltage: 300 V }
steps:
  - bms: { voltage: 320.1 V, current: 58.2 A }
  - expect: { current: 58.2 A, within: 3 s }
  - send: 1806E6F4#0000000001000006
  - expect: { current: 58.2 A, for: 7 s }
