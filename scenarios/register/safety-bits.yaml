# yaml-language-server: $schema=../scenario.schema.json
name: A safety bit of the charging side stops the charge
tags: [register]
protocol: register
table:
  - { alarm: safety_cell_over_voltage }
  - { alarm: safety_charge_overcurrent }
  - { alarm: safety_short_circuit }
  - { alarm: safety_charge_hot }
  - { alarm: safety_charge_cold }
steps:
  - bms: simulated
  - expect: { current: 50 A, within: 3 s }
  - bms: { $alarm: true }
  - expect: { output: off, flags: none, reason: $alarm, within: 1 s, for: 2 s }
  - bms: { $alarm: false }
  - expect: { output: on, within: 1 s }
