# yaml-language-server: $schema=../scenario.schema.json
name: A discharge needs page 1, keeps to its limit, and sets the sign bit
tags: [discharge]
settings: { battery.kind: fixed, battery.voltage: 300 V }
steps:
  - bms: { voltage: 320 V, current: 10 A }
  - discharge: 50 A
  - expect: { output: off, reason: no-discharge-limit, for: 2 s }
  - bms: { discharge_limit: 30 A }
  - expect: { state: discharging, status: 0BB8 812C 00 000000, within: 2 s }
  - discharge: 12.5 A
  - expect: { status: 0BB8 807D 00 000000, within: 2 s }
  - discharge: off
  - expect: { state: charging, current: 10 A, within: 1 s }
