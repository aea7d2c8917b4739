# yaml-language-server: $schema=../scenario.schema.json
name: Two temperature bytes of 0 are not -100 °C
tags: [pages, protection]
settings: { battery.kind: fixed, battery.voltage: 300 V }
steps:
  - bms: { voltage: 320.1 V, current: 58.2 A }
  - expect: { current: 58.2 A, within: 3 s }
  - bms: { highest_temperature: -100 °C, lowest_temperature: -100 °C }
  - expect: { current: 58.2 A, for: 3 s }
