# yaml-language-server: $schema=../scenario.schema.json
name: A level 2 alarm on the charging side stops the charge
tags: [daly]
protocol: daly
table:
  - { alarm: cell_high_2 }
  - { alarm: pack_high_2 }
  - { alarm: charge_hot_2 }
  - { alarm: charge_cold_2 }
  - { alarm: charge_overcurrent_2 }
  - { alarm: soc_high_2 }
  - { alarm: cell_difference_2 }
  - { alarm: temperature_difference_2 }
steps:
  - bms: simulated
  - expect: { current: 50 A, within: 3 s }
  - bms: { $alarm: true }
  - expect: { output: off, flags: none, reason: $alarm, within: 1 s, for: 2 s }
  - bms: { $alarm: false }
  - expect: { output: on, within: 1 s }
