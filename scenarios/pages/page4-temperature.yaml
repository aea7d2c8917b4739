# yaml-language-server: $schema=../scenario.schema.json
name: A pack that is too hot or too cold does not charge until it is 3 °C inside
tags: [pages, protection]
settings: { battery.kind: fixed, battery.voltage: 300 V }
table:
  - { field: highest_temperature, edge: 55 °C, outside: 56 °C, inside: 52 °C }
  - { field: lowest_temperature, edge: 0 °C, outside: -1 °C, inside: 3 °C }
steps:
  - bms: { voltage: 320.1 V, current: 58.2 A }
  - expect: { current: 58.2 A, within: 3 s }
  - bms: { $field: $edge }
  - expect: { output: on, for: 2 s }
  - bms: { $field: $outside }
  - expect: { state: protecting, flags: none }
  - bms: { $field: $edge }
  - expect: { output: off, for: 2 s }
  - bms: { $field: $inside }
  - expect: { output: on }
