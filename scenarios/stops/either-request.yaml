# yaml-language-server: $schema=../scenario.schema.json
name: A stop in either request stops, whatever the other says
tags: [stops]
settings: { battery.kind: fixed, battery.voltage: 300 V }
table: [{ message: message1 }, { message: page1 }]
steps:
  - bms: { voltage: 320.1 V, current: 58.2 A, page1: { control: charge } }
  - expect: { current: 58.2 A, within: 3 s }
  - bms: { $message: { control: stop } }
  - expect: { output: off, for: 3 s }
