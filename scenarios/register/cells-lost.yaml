# yaml-language-server: $schema=../scenario.schema.json
name: Once the cell registers have been answered, losing them is a timeout
tags: [register]
protocol: register
steps:
  - bms: simulated
  - expect: { current: 50 A, within: 3 s }
  - silence: cells
  - expect: { output: off, reason: no cell registers, within: 5 s }
