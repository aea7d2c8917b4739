# yaml-language-server: $schema=../scenario.schema.json
name: Changing the battery clears a protection
tags: [recovery, protection]
settings: { battery.kind: fixed, battery.voltage: 300 V }
steps:
  - bms: { voltage: 320.1 V, current: 58.2 A }
  - expect: { current: 58.2 A, within: 3 s }
  - bms: { over_voltage: true }
  - expect: { state: protecting }
  - silence: page3
  - bms: silent
  - battery: { connection: missing }
  - wait: 6 s
  - battery: { connection: connected }
  - bms: resume
  - expect: { output: on, within: 1 s, for: 10 s }
