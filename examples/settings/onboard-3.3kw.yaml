# A 3.3 kW on-board charger for a 96 V pack. Take the ratings and the layout from your charger's label and manual.
charger:
  max_voltage: 132 V
  max_current: 32 A
  max_power: 3.3 kW
  status_layout: tc-temperature
battery.cells: 32
