# yaml-language-server: $schema=../scenario.schema.json
name: The power rating applies at the measured voltage
tags: [requests]
settings: { battery.kind: fixed, battery.voltage: 300 V, charger.max_power: 6.6 kW }
steps:
  - bms: { voltage: 420 V, current: 58.2 A }
  - expect: { current: 22 A, within: 3 s, for: 1 s }
  - battery: { voltage: 400 V }
  - expect: { current: 16.5 A, for: 1 s }
