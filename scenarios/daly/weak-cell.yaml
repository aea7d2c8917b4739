# yaml-language-server: $schema=../scenario.schema.json
name: A weak cell in a Daly pack fills early, and does not pass its limit
tags: [daly, long]
protocol: daly
settings: { battery.soc: 82 %, battery.imbalance: 15 % }
steps:
  - bms: simulated
  - expect: { current: 50 A, within: 3 s }
  - expect: { highest_cell: below 3.65 V, for: 12 min }
  - expect: { state: stopped, soc: 84 % .. 85 % }
