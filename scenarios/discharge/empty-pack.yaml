# yaml-language-server: $schema=../scenario.schema.json
name: A discharge stops at the under-voltage mark and at the lower protection voltage
tags: [discharge]
settings: { battery.kind: fixed, battery.voltage: 300 V }
steps:
  - bms: { voltage: 320 V, current: 10 A, discharge_limit: 30 A, highest_cell: 3 V, lowest_cell: 2.501 V, cell_lower_limit: 2.5 V }
  - discharge: 20 A
  - expect: { state: discharging, for: 1 s }
  - bms: { under_voltage: true }
  - expect: { output: off, reason: under-voltage-mark }
  - bms: { under_voltage: false }
  - expect: { state: discharging }
  - bms: { lowest_cell: 2.5 V }
  - expect: { output: off, reason: cell-under-voltage }
  - bms: { lowest_cell: 2.699 V }
  - expect: { output: off, for: 2 s }
  - bms: { lowest_cell: 2.7 V }
  - expect: { state: discharging }
  - bms: { under_voltage: true }
  - discharge: off
  - expect: { state: charging }
