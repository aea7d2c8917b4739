# A 6.6 kW on-board charger for a 312 V pack. Take the ratings and the layout from your charger's label and manual.
charger:
  max_voltage: 440 V
  max_current: 20 A
  max_power: 6.6 kW
  status_layout: tc-extended
