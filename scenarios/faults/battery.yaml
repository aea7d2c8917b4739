# yaml-language-server: $schema=../scenario.schema.json
name: A missing or reversed battery sets bit 3 until it is right
tags: [faults, recovery]
settings: { battery.kind: fixed, battery.voltage: 300 V }
table: [{ connection: missing }, { connection: reversed }]
steps:
  - bms: { voltage: 320.1 V, current: 58.2 A }
  - expect: { current: 58.2 A, within: 3 s }
  - battery: { connection: $connection }
  - expect: { output: off, status: 0000 0000 08 000000, within: 1 s }
  - battery: { connection: connected }
  - expect: { output: on, flags: none }
