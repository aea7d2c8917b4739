# yaml-language-server: $schema=../scenario.schema.json
name: A whole charge of a BMU pack
tags: [bmu, long]
protocol: bmu
settings: { battery.soc: 90 % }
steps:
  - bms: simulated
  - expect: { current: 50 A, within: 3 s }
  - expect: { highest_cell: below 3.65 V, for: 10 min }
  - expect: { current: below 25 A, output: on, within: 5 min }
  - expect: { state: stopped, within: 10 min, for: 1 min }
  - expect: { soc: above 99 %, highest_cell: below 3.65 V }
