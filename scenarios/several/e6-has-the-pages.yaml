# yaml-language-server: $schema=../scenario.schema.json
name: Where E6 is listed, its frames belong to it alone
tags: [several]
address: [E5, E6]
settings: { battery.kind: fixed, battery.voltage: 300 V }
steps:
  - send: 1806E6F4#0C80006400000001
  - expect: { state: waiting, for: 1 s }
  - charger: E6
  - expect: { current: 10 A }
