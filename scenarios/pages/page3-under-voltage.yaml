# yaml-language-server: $schema=../scenario.schema.json
name: An empty pack may charge
tags: [pages, protection]
settings: { battery.kind: fixed, battery.voltage: 300 V }
steps:
  - bms: { voltage: 320.1 V, current: 58.2 A }
  - expect: { current: 58.2 A, within: 3 s }
  - bms: { under_voltage: true, highest_cell: 2.6 V, lowest_cell: 2.3 V, cell_lower_limit: 2.5 V }
  - expect: { current: 58.2 A, for: 3 s }
