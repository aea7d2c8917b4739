# yaml-language-server: $schema=../scenario.schema.json
name: A voltage limit below the battery lets no current flow
tags: [requests]
settings: { battery.kind: fixed, battery.voltage: 300 V, $key: 295 V }
table: [{ key: charger.max_voltage }, { key: pack.charge_voltage }]
steps:
  - bms: { voltage: 320.1 V, current: 58.2 A }
  - expect: { current: 0 A, voltage: 300 V, for: 3 s }
