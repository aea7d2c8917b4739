# yaml-language-server: $schema=../scenario.schema.json
name: Pages 2 to 5 do not keep the output on
tags: [timeout]
settings: { battery.kind: fixed, battery.voltage: 300 V }
steps:
  - bms: { voltage: 320.1 V, current: 58.2 A }
  - expect: { current: 58.2 A, within: 3 s }
  - bms: { cell_count: 96, highest_cell: 3.3 V, soc: 50 %, long_cell_count: 96 }
  - silence: message1
  - expect: { output: off, timeout: true, at: 5 s, after: last-request }
