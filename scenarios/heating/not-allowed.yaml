# yaml-language-server: $schema=../scenario.schema.json
name: Heating is off unless a setting allows it
tags: [heating]
settings: { battery.kind: none }
steps:
  - bms: { voltage: 100 V, current: 20 A, heating: 1 }
  - expect: { output: off, battery: true, for: 3 s }
