# yaml-language-server: $schema=../scenario.schema.json
name: A current whose sign keeps disagreeing with the state is pointed out
tags: [daly]
protocol: daly
steps:
  - bms: simulated
  - expect: { current: 50 A, within: 3 s }
  - bms: { pack_current: -50 A }
  - expect: { diagnostic: daly.charging_current, output: on, within: 6 s }
