# yaml-language-server: $schema=../scenario.schema.json
name: A fault that clears does not undo a stop that came meanwhile
tags: [faults]
settings: { battery.kind: fixed, battery.voltage: 300 V }
steps:
  - bms: { voltage: 320.1 V, current: 58.2 A }
  - expect: { current: 58.2 A, within: 3 s }
  - fault: input-voltage
  - bms: { control: stop }
  - clear: input-voltage
  - expect: { state: stopped, flags: none, for: 3 s }
