# yaml-language-server: $schema=../scenario.schema.json
name: Heating drives a heater with no battery, and obeys a stop and the timeout
tags: [heating]
settings: { battery.kind: none, charger.allow_heating: true, plant.heater_resistance: 10 ohm }
steps:
  - bms: { voltage: 100 V, current: 20 A, heating: 1 }
  - expect: { state: heating, voltage: 100 V, current: 10 A, flags: none, within: 2 s }
  - bms: { heating: 0 }
  - expect: { output: off, battery: true }
  - bms: { heating: 1, control: stop }
  - expect: { output: off, for: 2 s }
  - bms: { control: charge }
  - expect: { output: on }
  - bms: silent
  - expect: { output: off, timeout: true, at: 5 s, after: last-request }
