# yaml-language-server: $schema=../scenario.schema.json
name: A pack that overheats in mid-charge pauses, and goes on when it has cooled
tags: [charge, protection]
settings: { battery.kind: cells }
steps:
  - bms: simulated
  - expect: { current: 50 A, within: 2 s, for: 10 s }
  - battery: { temperature: 58 °C }
  - expect: { reason: pack-hot, within: 1 s, for: 20 s }
  - battery: { temperature: 45 °C }
  - expect: { current: 50 A, within: 3 s, for: 10 s }
