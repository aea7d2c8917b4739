# yaml-language-server: $schema=../scenario.schema.json
name: The pack limits hold with a BMU
tags: [bmu]
protocol: bmu
settings: { bms.charge_current: 80 A, pack.charge_current: 50 A }
steps:
  - bms: simulated
  - expect: { current: 50 A, within: 3 s }
  - battery: { temperature: 56 °C }
  - expect: { reason: pack-hot, output: off, within: 1 s }
