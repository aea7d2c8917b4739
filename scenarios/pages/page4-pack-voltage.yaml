# yaml-language-server: $schema=../scenario.schema.json
name: An auto battery follows page 4's pack voltage
tags: [pages]
steps:
  - bms: { voltage: 320.1 V, current: 58.2 A }
  - expect: { current: 58.2 A, within: 3 s }
  - bms: { pack_voltage: 311.1 V }
  - expect: { voltage: 311.1 V, current: 58.2 A }
