# yaml-language-server: $schema=../scenario.schema.json
name: Swapped bytes ask for 3303.6 V and 1792.2 A, and only the limits stand in the way
description: With a real stage, more than twice the voltage rating stops as garbage.
tags: [mistakes]
settings: { battery.kind: fixed, battery.voltage: 300 V, pack.charge_current: 20 A }
steps:
  - send: 1806E5F4#810C460200000000
  - expect: { current: 20 A, within: 1 s, for: 2 s }
