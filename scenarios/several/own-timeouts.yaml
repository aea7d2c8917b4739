# yaml-language-server: $schema=../scenario.schema.json
name: Each of several chargers times out by itself
tags: [several]
address: [E5, E7]
settings: { battery.kind: fixed, battery.voltage: 300 V }
steps:
  - send: [1806E5F4#0C80006400000000, 1806E7F4#0C80006400000000]
  - wait: 2 s
  - send: 1806E7F4#0C80006400000000
  - expect: { state: timed-out, at: 5 s, after: start }
  - charger: E7
  - expect: { state: timed-out, at: 7 s, after: start }
