# yaml-language-server: $schema=../scenario.schema.json
name: A control byte of 1 that was meant as start is a stop
tags: [mistakes]
settings: { battery.kind: fixed, battery.voltage: 100 V }
steps:
  - send: 1806E5F4#04B0003201
  - expect: { state: stopped, reason: control byte, for: 3 s }
