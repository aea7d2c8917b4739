# yaml-language-server: $schema=../scenario.schema.json
name: Pages 2 and 5 may stop without a timeout
tags: [timeout]
settings: { battery.kind: fixed, battery.voltage: 300 V }
steps:
  - bms: { voltage: 320.1 V, current: 58.2 A }
  - expect: { current: 58.2 A, within: 3 s }
  - bms: { cell_count: 0, long_cell_count: 300 }
  - silence: [page2, page5]
  - expect: { current: 58.2 A, for: 10 s }
