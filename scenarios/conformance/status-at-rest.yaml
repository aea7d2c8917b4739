# yaml-language-server: $schema=../scenario.schema.json
name: The status is sent each second while the BMS says stop
description: A stop is no fault, and some BMSs refuse to start while any flag is set.
tags: [conformance, status]
settings: { battery.kind: fixed, battery.voltage: 300 V }
steps:
  - bms: { voltage: 320.1 V, current: 58.2 A, control: stop }
  - expect: { output: off, flags: none, for: 4 s }
