# yaml-language-server: $schema=../scenario.schema.json
name: A reset clears a protection and forgets the page
tags: [recovery, protection]
settings: { battery.kind: fixed, battery.voltage: 300 V }
steps:
  - bms: { voltage: 320.1 V, current: 58.2 A }
  - expect: { current: 58.2 A, within: 3 s }
  - bms: { over_voltage: true }
  - expect: { state: protecting }
  - silence: page3
  - reset
  - expect: { output: on, within: 1 s, for: 10 s }
