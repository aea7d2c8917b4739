# yaml-language-server: $schema=../scenario.schema.json
name: A discharge obeys the control byte and the timeout
tags: [discharge]
settings: { battery.kind: fixed, battery.voltage: 300 V }
steps:
  - bms: { page1: { voltage: 320 V, current: 10 A, discharge_limit: 30 A } }
  - discharge: 20 A
  - expect: { state: discharging }
  - bms: { page1: { control: stop } }
  - expect: { output: off, state: stopped, for: 2 s }
  - bms: { page1: { control: charge } }
  - expect: { state: discharging }
  - bms: silent
  - expect: { output: off, timeout: true, at: 5 s, after: last-request }
