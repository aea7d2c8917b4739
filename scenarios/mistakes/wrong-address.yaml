# yaml-language-server: $schema=../scenario.schema.json
name: A request to E8 does not start the charger at E5
tags: [mistakes]
settings: { battery.kind: fixed, battery.voltage: 300 V }
steps:
  - repeat:
      times: 6
      steps:
        - send: 1806E8F4#0C81024600000000
        - expect: { output: off, for: 1 s }
  - expect: { timeout: true, diagnostic: address E8 }
