# yaml-language-server: $schema=../scenario.schema.json
name: The ratings and the pack limits cap the current
tags: [requests]
settings: { battery.kind: fixed, battery.voltage: 300 V, $key: $limit }
table:
  - { key: charger.max_current, limit: 30 A, amps: 30 A }
  - { key: pack.charge_current, limit: 12.5 A, amps: 12.5 A }
steps:
  - bms: { voltage: 320.1 V, current: 58.2 A }
  - expect: { current: $amps, within: 3 s, for: 3 s }
