# yaml-language-server: $schema=../scenario.schema.json
name: A whole charge of a register-protocol pack
tags: [register, long]
protocol: register
settings: { battery.soc: 20 % }
steps:
  - bms: simulated
  - expect: { current: 50 A, within: 3 s }
  - expect: { current: 50 A, for: 90 min }
  - expect: { current: below 25 A, output: on, within: 10 min }
  - expect: { state: stopped, reason: full, within: 10 min, for: 10 min }
  - expect: { soc: above 99 %, highest_cell: below 3.65 V }
