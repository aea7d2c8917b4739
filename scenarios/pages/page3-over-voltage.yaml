# yaml-language-server: $schema=../scenario.schema.json
name: The over-voltage mark stops charging while it is set
tags: [pages, protection]
settings: { battery.kind: fixed, battery.voltage: 300 V }
steps:
  - bms: { voltage: 320.1 V, current: 58.2 A }
  - expect: { current: 58.2 A, within: 3 s }
  - bms: { over_voltage: true }
  - expect: { output: off, flags: none, for: 2 s }
  - bms: { over_voltage: false }
  - expect: { current: 58.2 A, within: 3 s }
