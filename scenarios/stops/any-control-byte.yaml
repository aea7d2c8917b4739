# yaml-language-server: $schema=../scenario.schema.json
name: Every control byte but 0 stops at once, with no flag
description: Real BMSs stop with 1, with 2 for "finished", and with 0xFF.
tags: [stops]
settings: { battery.kind: fixed, battery.voltage: 300 V }
table: [{ control: 1 }, { control: 2 }, { control: 0xFF }]
steps:
  - bms: { voltage: 320.1 V, current: 58.2 A }
  - expect: { current: 58.2 A, within: 3 s }
  - wait: 337 ms
  - bms: { control: $control }
  - expect: { output: off, current: 0 A, flags: none, for: 6 s }
