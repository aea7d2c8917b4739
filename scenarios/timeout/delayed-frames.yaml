# yaml-language-server: $schema=../scenario.schema.json
name: Frames that start to come late leave a gap
description: The last prompt frame is at 0 s, and the one sent at 1 s arrives at 5.5 s.
tags: [timeout]
settings: { battery.kind: fixed, battery.voltage: 300 V }
steps:
  - bms: { voltage: 320.1 V, current: 58.2 A }
  - delay: { by: 4.5 s }
  - expect: { output: off, timeout: true, at: 5 s }
  - expect: { output: on, at: 500 ms, for: 10 s }
