# yaml-language-server: $schema=../scenario.schema.json
name: A fault of the BMS, or its ban on charging, stops the charge
tags: [daly]
protocol: daly
table:
  - { alarm: charge_mosfet_hot }
  - { alarm: discharge_mosfet_stuck }
  - { alarm: afe_fault }
  - { alarm: cell_wire_lost }
  - { alarm: current_sensor_fault }
  - { alarm: short_circuit }
  - { alarm: charging_forbidden }
steps:
  - bms: simulated
  - expect: { current: 50 A, within: 3 s }
  - bms: { $alarm: true }
  - expect: { output: off, flags: none, reason: $alarm, within: 1 s, for: 2 s }
  - bms: { $alarm: false }
  - expect: { output: on, within: 1 s }
