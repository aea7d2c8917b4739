# yaml-language-server: $schema=../scenario.schema.json
name: A reply with a lost or short frame does not feed the timeout
tags: [register]
protocol: register
steps:
  - bms: simulated
  - expect: { current: 50 A, within: 3 s }
  - truncate: { message: pack, length: 7 }
  - expect: { output: off, timeout: true, diagnostic: "lost, repeated, short", within: 5 s }
