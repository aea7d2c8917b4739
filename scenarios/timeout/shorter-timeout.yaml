# yaml-language-server: $schema=../scenario.schema.json
name: The timeout is a setting
tags: [timeout]
settings: { battery.kind: fixed, battery.voltage: 300 V, charger.timeout: 2 s }
steps:
  - bms: { voltage: 320.1 V, current: 58.2 A }
  - expect: { current: 58.2 A, within: 3 s }
  - bms: silent
  - expect: { output: off, timeout: true, at: 2 s, after: last-request }
