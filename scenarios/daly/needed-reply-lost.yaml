# yaml-language-server: $schema=../scenario.schema.json
name: Losing one of the five replies that are needed is a timeout that names it
tags: [daly]
protocol: daly
table:
  - { reply: pack }
  - { reply: cell_range }
  - { reply: temperature_range }
  - { reply: mosfets }
  - { reply: alarms }
steps:
  - bms: simulated
  - expect: { current: 50 A, within: 3 s }
  - silence: $reply
  - expect: { output: on, for: 4 s }
  - expect: { output: off, timeout: true, reason: $reply, within: 1 s }
