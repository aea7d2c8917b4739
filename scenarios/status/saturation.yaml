# yaml-language-server: $schema=../scenario.schema.json
name: A voltage past the field saturates
tags: [status]
settings: { battery.kind: fixed, battery.voltage: 300 V }
steps:
  - battery: { voltage: 7000 V }
  - expect: { status: FFFF 0000 00 000000, within: 1 s }
