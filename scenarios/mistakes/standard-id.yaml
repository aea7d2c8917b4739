# yaml-language-server: $schema=../scenario.schema.json
name: An 11-bit id is ignored, and the charger says why
tags: [mistakes]
settings: { battery.kind: fixed, battery.voltage: 300 V }
table: [{ id: 3F4 }, { id: "601" }]
steps:
  - repeat:
      times: 6
      steps:
        - send: $id#0C81024600000000
        - expect: { output: off, for: 1 s }
  - expect: { timeout: true, diagnostic: 11-bit id }
