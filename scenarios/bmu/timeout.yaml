# yaml-language-server: $schema=../scenario.schema.json
name: Five silent seconds of a BMU close the output
tags: [bmu]
protocol: bmu
steps:
  - bms: simulated
  - expect: { current: 50 A, within: 3 s }
  - bms: silent
  - expect: { output: off, timeout: true, within: 5 s, after: last-request }
  - bms: resume
  - expect: { output: on, timeout: false, within: 2 s }
