# yaml-language-server: $schema=../scenario.schema.json
name: A request that is not above the pack's voltage gets 0 A and no flag
tags: [mistakes]
settings: { battery.kind: fixed, battery.voltage: 72 V }
steps:
  - send: 1806E5F4#02D0000A00000000
  - expect: { status: 02D0 0000 00 000000, state: charging, for: 3 s }
