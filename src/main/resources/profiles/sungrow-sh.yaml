title: Sungrow SH hybrid
connection: {write_function: 6, after_write_ms: 500}
word_order: low_first
# Sungrow's documents count from 1; these are wire addresses.
registers:
  soc: {address: 13022, table: input, type: u16, scale: 0.1}
  discharge: {address: 5213, table: input, type: i32, missing: 0x7FFFFFFF}
  battery_size: {address: 13021, table: input, type: i16}
  running_state: {address: 13000, table: input, type: u16}
  pv: {address: 5016, table: input, type: u32}
  export: {address: 13009, table: input, type: i32, missing: 0x7FFFFFFF}
  ems_mode: {address: 13049, type: u16}
  direction: {address: 13050, type: u16}
  forced_power: {address: 13051, type: u16}
  heartbeat: {address: 13079, type: u16, medium: ram, write_only: true} # counts down
  charge_limit: {address: 33046, type: u16, scale: 10, setting: true}
  discharge_limit: {address: 33047, type: u16, scale: 10, setting: true}
  export_limit: {address: 13073, type: u16}
  export_limit_on: {address: 13086, type: u16}
readings:
  soc_percent: soc
  battery_w: -discharge
  # Older firmware lacks register 5213.
  battery_otherwise: {size: battery_size, status: running_state, charging_bits: 0x02, discharging_bits: 0x04}
  grid_w: -export
  pv_w: pv
control:
  timeout_s: lease
  # Charging is reported to pulse in mode 3, so it keeps the mode that has no timeout.
  never_expire: [hold, no_charge, charge]
  renew: heartbeat
  requires:
    - {register: ems_mode, is: [0, 2], otherwise: an external EMS or a VPP controls it; select self-consumption}
  # Mode 0 is self-consumption, 2 is forced, and 3 is forced while the heartbeat lasts.
  # 0xAA charges, 0xBB discharges and 0xCC stops.
  release:
    - direction: 0xCC
    - ems_mode: 0
    - forced_power: 0
  hold:
    - discharge_limit: 10 # the lowest that it accepts
    - direction: 0xCC
    - ems_mode: 0
    - forced_power: 0
  freeze:
    - direction: 0xCC
    - ems_mode: 3
    - heartbeat: lease
    - forced_power: 0
  charge:
    - forced_power: power
    - direction: 0xAA
    - ems_mode: 2
  discharge:
    - forced_power: power
    - direction: 0xBB
    - ems_mode: 3
    - heartbeat: lease
  no_charge:
    - charge_limit: 10
    - direction: 0xCC
    - ems_mode: 0
    - forced_power: 0
pv_limit:
  limits: export
  switch: export_limit_on
  unlimited: 0x55
  values:
    - {when: 0xAA, register: export_limit}
