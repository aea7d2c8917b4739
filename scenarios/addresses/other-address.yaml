# yaml-language-server: $schema=../scenario.schema.json
name: A charger at another address obeys Message 1 there
tags: [addresses]
settings: { battery.kind: fixed, battery.voltage: 300 V }
address: $address
table: [{ address: E7 }, { address: E8 }, { address: E9 }]
steps:
  - bms: { voltage: 320.1 V, current: 58.2 A }
  - expect: { current: 58.2 A, within: 3 s }
  - expect: { status: 0BB8 0246 00 000000, within: 1 s }
