# yaml-language-server: $schema=../scenario.schema.json
name: The status carries what is measured, not what was asked for
tags: [status]
settings: { battery.kind: fixed, battery.voltage: 300 V }
steps:
  - expect: { status: 0BB8 0000 00 000000 }
  - wait: 500 ms
  - bms: { voltage: 320.1 V, current: 58.2 A }
  - expect: { status: 0BB8 00FA 00 000000, at: 1 s, after: start }
  - expect: { status: 0BB8 0246 00 000000, at: 2 s, after: start }
