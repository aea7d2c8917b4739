# yaml-language-server: $schema=../scenario.schema.json
name: A stop acts as it arrives, between two ticks
tags: [stops]
settings: { battery.kind: fixed, battery.voltage: 300 V }
steps:
  - bms: { voltage: 320.1 V, current: 58.2 A }
  - expect: { current: 58.2 A, within: 3 s }
  - wait: 337 ms
  - bms: { control: stop }
  - expect: { output: off, current: 0 A, flags: none, for: 6 s }
