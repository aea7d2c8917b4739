# yaml-language-server: $schema=../scenario.schema.json
name: A protection voltage of 0 is not given, and pack.max_cell_voltage still holds
tags: [pages, protection]
settings: { battery.kind: fixed, battery.voltage: 300 V, pack.max_cell_voltage: 4.2 V }
steps:
  - bms: { voltage: 320.1 V, current: 58.2 A }
  - expect: { current: 58.2 A, within: 3 s }
  - bms: { cell_upper_limit: 0 V, highest_cell: 4.1 V }
  - expect: { output: on, for: 2 s }
  - bms: { highest_cell: 4.2 V }
  - expect: { output: off, reason: pack.max_cell_voltage }
