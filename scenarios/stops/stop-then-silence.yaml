# yaml-language-server: $schema=../scenario.schema.json
name: A BMS that stops and then falls silent is a timeout too
description: As in a capture of a real charger, whose last request was all zeros.
tags: [stops]
settings: { battery.kind: fixed, battery.voltage: 300 V }
steps:
  - bms: { voltage: 320.1 V, current: 58.2 A }
  - expect: { current: 58.2 A, within: 3 s }
  - bms: { voltage: 0 V, current: 0 A }
  - bms: silent
  - expect: { timeout: true, at: 5 s, after: last-request }
