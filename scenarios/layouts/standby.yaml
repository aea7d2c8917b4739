# yaml-language-server: $schema=../scenario.schema.json
name: Control 2 stops in every layout, and is standby in the TC ones
tags: [layouts]
settings: { battery.kind: fixed, battery.voltage: 300 V, charger.status_layout: $layout }
table:
  - { layout: classic, state: stopped }
  - { layout: tc-temperature, state: standby }
  - { layout: tc-extended, state: standby }
steps:
  - bms: { voltage: 320 V, current: 10 A }
  - expect: { output: on, within: 1 s }
  - bms: { control: 2 }
  - expect: { output: off, state: $state, flags: none, for: 2 s }
