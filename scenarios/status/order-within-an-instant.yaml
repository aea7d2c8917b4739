# yaml-language-server: $schema=../scenario.schema.json
name: The status of the very instant of the timeout already shows it
tags: [status]
settings: { battery.kind: fixed, battery.voltage: 300 V }
steps:
  - send: 1806E5F4#0C81024600000000
  - expect: { status: 0BB8 0000 10 000000, at: 5 s }
