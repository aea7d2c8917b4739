# yaml-language-server: $schema=../scenario.schema.json
name: A charge MOSFET that is off stops the charge
tags: [daly]
protocol: daly
steps:
  - bms: simulated
  - expect: { current: 50 A, within: 3 s }
  - bms: { charge_mosfet: "off" }
  - expect: { output: off, reason: mosfet-off, within: 1 s }
