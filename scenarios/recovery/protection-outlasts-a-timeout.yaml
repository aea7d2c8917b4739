# yaml-language-server: $schema=../scenario.schema.json
name: A timeout does not clear a protection
description: The BMS comes back without page 3, so nothing says that the cell has recovered.
tags: [recovery, protection]
settings: { battery.kind: fixed, battery.voltage: 300 V }
steps:
  - bms: { voltage: 320.1 V, current: 58.2 A }
  - expect: { current: 58.2 A, within: 3 s }
  - bms: { over_voltage: true }
  - bms: silent
  - wait: 10 s
  - silence: page3
  - bms: resume
  - expect: { state: protecting, flags: none, for: 10 s }
