# yaml-language-server: $schema=../scenario.schema.json
name: Five bytes are enough for Message 1
description: Some BMSs leave the reserved bytes out. Some real chargers need all eight.
tags: [addresses]
settings: { battery.kind: fixed, battery.voltage: 300 V }
steps:
  - truncate: { length: 5 }
  - bms: { voltage: 320.1 V, current: 58.2 A }
  - expect: { current: 58.2 A, within: 3 s }
  - expect: { timeout: false, for: 6 s }
