# yaml-language-server: $schema=../scenario.schema.json
name: With strict_length, Message 1 needs all eight bytes
tags: [addresses]
settings: { battery.kind: fixed, battery.voltage: 300 V, charger.strict_length: true }
steps:
  - truncate: { length: 7 }
  - bms: { voltage: 320.1 V, current: 58.2 A }
  - expect: { output: off, for: 3 s }
  - truncate: { length: 8 }
  - expect: { output: on, within: 1 s }
