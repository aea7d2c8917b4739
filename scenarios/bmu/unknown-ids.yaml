# yaml-language-server: $schema=../scenario.schema.json
name: Ids that the specification lacks pass quietly
tags: [bmu]
protocol: bmu
steps:
  - bms: simulated
  - expect: { current: 50 A, within: 3 s }
  - send: [18F006A0#FFFFFFFFFFFFFFFF, 18F020A0#0102030405060708]
  - expect: { current: 50 A, diagnostic: none, for: 2 s }
