# yaml-language-server: $schema=../scenario.schema.json
name: Only the states ready and charging allow charge
tags: [bmu]
protocol: bmu
table:
  - { state: power_up }
  - { state: standby }
  - { state: precharge }
  - { state: discharging }
  - { state: contactors_opening }
  - { state: power_off }
  - { state: error }
steps:
  - bms: simulated
  - expect: { current: 50 A, within: 3 s }
  - bms: { state: $state }
  - expect: { output: off, flags: none, reason: $state, within: 100 ms }
  - bms: { state: ready }
  - expect: { output: on, within: 100 ms }
