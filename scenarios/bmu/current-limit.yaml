# yaml-language-server: $schema=../scenario.schema.json
name: The predicted charge limit caps the request, and losing it is a timeout
tags: [bmu]
protocol: bmu
steps:
  - bms: simulated
  - expect: { current: 50 A, within: 3 s }
  - bms: { charge_limit: 20 A }
  - expect: { current: 20 A, within: 200 ms, for: 2 s }
  - silence: limits
  - expect: { output: off, reason: 18F011A0, within: 5 s }
