# yaml-language-server: $schema=../scenario.schema.json
name: 0 V and -40 °C are no measurements
tags: [bmu]
protocol: bmu
table:
  - { field: pack_voltage, value: 0 V }
  - { field: lowest_cell, value: 0 V }
  - { field: highest_temperature, value: -40 °C }
steps:
  - bms: simulated
  - expect: { current: 50 A, within: 3 s }
  - bms: { $field: $value }
  - expect: { output: off, reason: no-measurements, within: 100 ms }
