# yaml-language-server: $schema=../scenario.schema.json
name: The status stays on its grid for an hour, whatever the BMS does
description: The standing check of the period does the judging.
tags: [status, long]
settings: { battery.kind: fixed, battery.voltage: 300 V }
steps:
  - repeat:
      times: 300
      steps:
        - bms: { voltage: 320.1 V, current: 10 A, period: 730 ms }
        - expect: { current: 10 A, within: 1 s, for: 4.3 s }
        - bms: silent
        - wait: 7.5 s
