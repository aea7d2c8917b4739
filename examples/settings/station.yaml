# A charging station of three 20 kW modules on one pack, on a 400 V supply. E5 takes the pages, and so can discharge.
run.address: E5,E7,E8
charger:
  max_voltage: 750 V
  max_current: 50 A
  max_power: 20 kW
  min_input_voltage: 340 V
  max_input_voltage: 460 V
plant.input_voltage: 400 V
