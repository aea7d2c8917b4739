# yaml-language-server: $schema=../scenario.schema.json
name: Every fault but a missing battery stops the heating
tags: [heating]
settings: { battery.kind: none, charger.allow_heating: true }
table: [{ fault: hardware }, { fault: over-temperature }, { fault: input-voltage }, { fault: reversed-battery }]
steps:
  - bms: { voltage: 100 V, current: 20 A, heating: 1 }
  - expect: { state: heating, within: 1 s }
  - fault: $fault
  - expect: { output: off, reason: $fault, for: 2 s }
