# yaml-language-server: $schema=../scenario.schema.json
name: A level 1 alarm on the charging side halves the current
tags: [daly]
protocol: daly
table:
  - { alarm: cell_high_1 }
  - { alarm: pack_high_1 }
  - { alarm: charge_hot_1 }
  - { alarm: charge_cold_1 }
  - { alarm: charge_overcurrent_1 }
  - { alarm: soc_high_1 }
  - { alarm: cell_difference_1 }
  - { alarm: temperature_difference_1 }
steps:
  - bms: simulated
  - expect: { current: 50 A, within: 3 s }
  - bms: { $alarm: true }
  - expect: { current: 25 A, reason: $alarm, within: 1 s, for: 2 s }
  - bms: { $alarm: false }
  - expect: { current: 50 A, within: 2 s }
