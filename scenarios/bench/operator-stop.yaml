# yaml-language-server: $schema=../scenario.schema.json
name: An operator's stop holds until a reset
tags: [bench]
settings: { battery.kind: fixed, battery.voltage: 300 V }
steps:
  - bms: { voltage: 320 V, current: 10 A }
  - stop
  - expect: { output: off, reason: operator, flags: none, for: 10 s }
  - reset
  - expect: { current: 10 A, within: 2 s }
