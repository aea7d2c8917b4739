# yaml-language-server: $schema=../scenario.schema.json
name: The fully charged bit stops the charge
tags: [register]
protocol: register
steps:
  - bms: simulated
  - expect: { current: 50 A, within: 3 s }
  - bms: { fully_charged: true }
  - expect: { state: stopped, reason: full, within: 1 s }
