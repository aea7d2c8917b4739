# yaml-language-server: $schema=../scenario.schema.json
name: Failure level 1 charges on, and every higher one stops
tags: [bmu]
protocol: bmu
table: [{ level: 2 }, { level: 3 }, { level: 8 }]
steps:
  - bms: simulated
  - expect: { current: 50 A, within: 3 s }
  - bms: { failure_level: 1, error_code: 12 }
  - expect: { current: 50 A, for: 2 s }
  - bms: { failure_level: $level }
  - expect: { output: off, state: protecting, within: 100 ms }
