# yaml-language-server: $schema=../scenario.schema.json
name: Alarm bits, and the safety bits of the discharge side, do not stop the charge
tags: [register]
protocol: register
table:
  - { alarm: alarm_cell_over_voltage }
  - { alarm: safety_cell_under_voltage }
  - { alarm: safety_low_capacity }
  - { alarm: safety_discharge_cold }
steps:
  - bms: simulated
  - expect: { current: 50 A, within: 3 s }
  - bms: { $alarm: true }
  - expect: { current: 50 A, for: 3 s }
