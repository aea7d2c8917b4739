# yaml-language-server: $schema=../scenario.schema.json
name: The extended layout tells working, stopped, standby and the timeout in byte 5
tags: [layouts]
settings: { battery.kind: fixed, battery.voltage: 300 V, charger.status_layout: tc-extended }
steps:
  - bms: { voltage: 320 V, current: 1 A }
  - expect: { status: 0BB8 000A 00 1A 00 41, within: 2 s }
  - bms: { control: stop }
  - expect: { state: stopped, status: 0BB8 0000 00 0C 00 41, within: 1 s }
  - bms: { control: finished }
  - expect: { state: standby, status: 0BB8 0000 00 0E 00 41, within: 1 s }
  - bms: silent
  - expect: { status: 0BB8 0000 00 0D 00 41, within: 6 s }
