# yaml-language-server: $schema=../scenario.schema.json
name: The TC layout with a temperature has it in byte 5
tags: [layouts]
settings: { battery.kind: fixed, battery.voltage: 300 V, charger.status_layout: tc-temperature }
steps:
  - expect: { status: 0BB8 0000 00 41 0000, within: 1 s }
  - expect: { status: 0BB8 0000 10 41 0000, at: 5 s, after: start }
