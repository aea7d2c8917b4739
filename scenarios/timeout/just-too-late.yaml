# yaml-language-server: $schema=../scenario.schema.json
name: A request after 5.001 s is too late, and restarts the charge
tags: [timeout]
settings: { battery.kind: fixed, battery.voltage: 300 V }
steps:
  - bms: { voltage: 320.1 V, current: 58.2 A, period: 5.001 s }
  - expect: { state: timed-out, at: 5 s }
  - expect: { state: charging, within: 1 ms }
