# yaml-language-server: $schema=../scenario.schema.json
name: With no request, the timeout counts from power-up
tags: [timeout]
settings: { battery.kind: fixed, battery.voltage: 300 V }
steps:
  - expect: { state: waiting, flags: none }
  - expect: { timeout: true, at: 5 s, after: start }
