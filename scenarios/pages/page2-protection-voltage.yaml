# yaml-language-server: $schema=../scenario.schema.json
name: The highest cell stops charging at page 2's protection voltage
description: It resumes 50 mV below.
tags: [pages, protection]
settings: { battery.kind: fixed, battery.voltage: 300 V }
steps:
  - bms: { voltage: 320.1 V, current: 58.2 A }
  - expect: { current: 58.2 A, within: 3 s }
  - bms: { cell_upper_limit: 3.65 V, highest_cell: 3.649 V }
  - expect: { output: on, for: 2 s }
  - bms: { highest_cell: 3.65 V }
  - expect: { output: off, flags: none, reason: cell-voltage }
  - bms: { highest_cell: 3.61 V }
  - expect: { output: off, for: 2 s }
  - bms: { highest_cell: 3.6 V }
  - expect: { output: on }
