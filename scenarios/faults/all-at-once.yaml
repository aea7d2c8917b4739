# yaml-language-server: $schema=../scenario.schema.json
name: All five bits can be set together, and each clears by itself
tags: [faults]
settings: { battery.kind: fixed, battery.voltage: 300 V }
steps:
  - bms: { voltage: 320.1 V, current: 58.2 A }
  - expect: { current: 58.2 A, within: 3 s }
  - fault: [hardware, over-temperature, input-voltage, no-battery]
  - bms: silent
  - expect: { status: xxxx 0000 1F 000000, within: 6 s }
  - bms: resume
  - expect: { flags: [hardware, over_temperature, input_voltage, battery] }
  - clear: [hardware, input-voltage]
  - expect: { flags: [hardware, over_temperature, battery] }
  - clear: no-battery
  - reset
  - expect: { flags: [over_temperature], output: off, for: 2 s }
  - clear: over-temperature
  - expect: { flags: none, output: on }
