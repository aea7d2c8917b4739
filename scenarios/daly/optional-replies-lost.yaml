# yaml-language-server: $schema=../scenario.schema.json
name: The other replies may stop
tags: [daly]
protocol: daly
steps:
  - bms: simulated
  - expect: { current: 50 A, within: 3 s }
  - silence: [counts, cells, temperatures, balancing, ratings]
  - expect: { current: 50 A, for: 10 s }
