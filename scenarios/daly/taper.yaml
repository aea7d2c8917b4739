# yaml-language-server: $schema=../scenario.schema.json
name: The current falls as the highest cell nears its limit, and stops at it
tags: [daly]
protocol: daly
steps:
  - bms: simulated
  - expect: { current: 50 A, within: 3 s }
  - bms: { highest_cell: 3.6 V }
  - expect: { current: 25 A, within: 1 s }
  - bms: { highest_cell: 3.649 V }
  - expect: { current: 2.5 A, within: 1 s }
  - bms: { highest_cell: 3.65 V }
  - expect: { output: off, reason: cell-voltage, within: 1 s }
  - bms: { highest_cell: 3.4 V }
  - expect: { current: 50 A, within: 12 s }
