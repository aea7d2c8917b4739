# yaml-language-server: $schema=../scenario.schema.json
name: A muted or delayed status changes nothing but the status
tags: [bench]
settings: { battery.kind: fixed, battery.voltage: 300 V }
steps:
  - wait: 500 ms
  - status: { muted: true }
  - bms: { voltage: 320 V, current: 10 A }
  - expect: { output: on, status: 0BB8 0000 00 000000, for: 3 s }
  - status: { muted: false, delay: 300 ms }
  - expect: { status: 0BB8 0064 00 000000, at: 4.3 s, after: start }
