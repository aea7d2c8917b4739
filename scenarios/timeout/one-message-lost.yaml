# yaml-language-server: $schema=../scenario.schema.json
name: Losing one message is a timeout that names it, until it returns
tags: [timeout]
settings: { battery.kind: fixed, battery.voltage: 300 V }
table:
  - { message: message1, name: Message 1 }
  - { message: page1, name: page 1 }
  - { message: page3, name: page 3 }
  - { message: page4, name: page 4 }
steps:
  - bms: { voltage: 320.1 V, current: 58.2 A, discharge_limit: 0 A, highest_cell: 3.3 V, soc: 50 % }
  - silence: $message
  - expect: { output: off, timeout: true, reason: no $name for, at: 5 s, for: 10 s }
  - resume: $message
  - expect: { output: on, timeout: false, within: 1 s }
