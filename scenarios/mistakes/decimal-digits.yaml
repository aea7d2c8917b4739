# yaml-language-server: $schema=../scenario.schema.json
name: 302.1 V typed as hexadecimal digits asks for 1232.1 V, and pack.charge_voltage caps it
tags: [mistakes]
settings: { battery.kind: fixed, battery.voltage: 300 V, pack.charge_voltage: 302.1 V }
steps:
  - send: 1806E5F4#3021006400000000
  - expect: { current: 10 A, within: 1 s }
  - battery: { voltage: 302.1 V }
  - expect: { current: 0 A, for: 2 s }
