# yaml-language-server: $schema=../scenario.schema.json
name: A stop written to byte 5 stops nothing
tags: [mistakes]
settings: { battery.kind: fixed, battery.voltage: 300 V }
steps:
  - send: 1806E5F4#0C81024600010000
  - expect: { current: 58.2 A, within: 2 s, for: 2 s }
