# yaml-language-server: $schema=../scenario.schema.json
name: A request from another sender or at another priority is ignored
tags: [addresses]
settings: { battery.kind: fixed, battery.voltage: 300 V }
steps:
  - send: [1806E5F3#0C81024600000000, 0C06E5F4#0C81024600000000]
  - expect: { output: off, diagnostic: must be exactly, for: 3 s }
