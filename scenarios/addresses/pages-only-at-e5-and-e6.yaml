# yaml-language-server: $schema=../scenario.schema.json
name: A charger at E7 ignores the pages
tags: [addresses]
settings: { battery.kind: fixed, battery.voltage: 300 V }
address: E7
steps:
  - bms: { voltage: 320.1 V, current: 58.2 A }
  - expect: { current: 58.2 A, within: 3 s }
  - bms: { page1: { control: stop }, over_voltage: true }
  - expect: { current: 58.2 A, diagnostic: E5 or E6, for: 3 s }
