title: Kostal Plenticore
connection: {port: 1502, unit: 71, write_function: 6}
word_order: low_first
high_first_if: byte_order
registers:
  byte_order: {address: 5, type: u16}
  soc: {address: 514, type: u16}
  minimum_soc: {address: 1042, type: f32, optional: true}
  discharge: {address: 582, type: i16}
  grid: {address: 252, type: f32}
  pv: {address: 1066, type: f32}
  management: {address: 1080, type: u16}
  discharge_setpoint: {address: 1034, type: f32, medium: ram, write_only: true}
  # SunSpec models 120 and 123.
  rated_power: {address: 40187, type: u16, scale_factor: 40188}
  output_percent: {address: 40217, type: u16, scale_factor: 40235}
  output_limit_on: {address: 40221, type: u16}
readings:
  soc_percent: soc
  reserve_percent: minimum_soc
  battery_w: -discharge
  grid_w: grid
  pv_w: pv
control:
  timeout_s: 30
  renew_every_s: 5 # at every tick
  requires:
    - {register: management, is: 2, otherwise: an installer must set battery management to external by Modbus}
  # Only silence releases it: a setpoint of 0 would freeze the battery.
  release: []
  # Writing its charge or discharge limit instead would keep an earlier setpoint alive.
  hold:
    - discharge_setpoint: -surplus
  freeze:
    - discharge_setpoint: 0
  charge:
    - discharge_setpoint: -power
  discharge:
    - discharge_setpoint: power
  no_charge:
    - discharge_setpoint: -battery_setpoint
  charge_at_least:
    - discharge_setpoint: -battery_setpoint
  discharge_at_least:
    - discharge_setpoint: -battery_setpoint
pv_limit:
  limits: output
  switch: output_limit_on
  unlimited: 0
  values:
    - {when: 1, register: output_percent, percent_of: rated_power}
  change_every_s: 60
