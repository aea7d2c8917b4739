# yaml-language-server: $schema=../scenario.schema.json
name: An empty pack's alarms, and those of the discharge side, do not stop the charge
tags: [daly]
protocol: daly
table:
  - { alarm: cell_low_1 }
  - { alarm: cell_low_2 }
  - { alarm: pack_low_2 }
  - { alarm: soc_low_2 }
  - { alarm: discharge_cold_2 }
  - { alarm: discharge_overcurrent_2 }
steps:
  - bms: simulated
  - expect: { current: 50 A, within: 3 s }
  - bms: { $alarm: true }
  - expect: { current: 50 A, for: 3 s }
