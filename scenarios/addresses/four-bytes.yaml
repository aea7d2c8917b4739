# yaml-language-server: $schema=../scenario.schema.json
name: A Message 1 without its control byte does not feed the timeout
tags: [addresses]
settings: { battery.kind: fixed, battery.voltage: 300 V }
steps:
  - bms: { voltage: 320.1 V, current: 58.2 A }
  - expect: { current: 58.2 A, within: 3 s }
  - truncate: { length: 4 }
  - expect: { output: off, timeout: true, at: 5 s, after: last-request }
  - expect: { diagnostic: too short }
