title: Solis S5 and S6 hybrids
connection: {write_function: 6}
registers:
  soc: {address: 33139, table: input, type: u16}
  battery_size: {address: 33149, table: input, type: i32}
  discharging: {address: 33135, table: input, type: u16}
  export: {address: 33263, table: input, type: i32}
  pv: {address: 33057, table: input, type: u32}
  direction: {address: 43135, type: u16}
  charge_power: {address: 43136, type: u16, scale: 10}
  discharge_power: {address: 43129, type: u16, scale: 10}
  timeout: {address: 43282, type: u16, scale: 60, optional: true}
  charge_current: {address: 43117, type: u16, setting: true}
  discharge_current: {address: 43118, type: u16, setting: true}
  export_limit_on: {address: 43073, type: u16, medium: flash}
  export_limit: {address: 43074, type: u16, scale: 100, medium: flash}
readings:
  soc_percent: soc
  battery_otherwise: {size: battery_size, status: discharging, charging_bits: 0, discharging_bits: 1}
  grid_w: -export
  pv_w: pv
control:
  timeout_s: lease
  never_expire: [hold, no_charge]
  # A power or a timeout stays only if it is written after the direction, so all are renewed together.
  renew: [direction, charge_power, discharge_power, timeout]
  renew_every_s: 240 # within the 5 minutes of a device that lacks the timeout's register
  # Direction 0 is off, 1 charges and 2 discharges.
  release:
    - direction: 0
    - charge_power: 0
    - discharge_power: 0
    - timeout: 300
  hold:
    - discharge_current: 0
    - direction: 0
    - charge_power: 0
    - discharge_power: 0
    - timeout: 300
  no_charge:
    - charge_current: 0
    - direction: 0
    - charge_power: 0
    - discharge_power: 0
    - timeout: 300
  freeze:
    - direction: 1
    - charge_power: 0
    - discharge_power: 0
    - timeout: lease
  charge:
    - direction: 1
    - charge_power: power
    - discharge_power: 0
    - timeout: lease
  discharge:
    - direction: 2
    - charge_power: 0
    - discharge_power: power
    - timeout: lease
# With unbalanced output the switch holds 64 or 80, and the limit is left alone.
pv_limit:
  unconfirmed: true
  limits: export
  switch: export_limit_on
  unlimited: 0
  values:
    - {when: 16, register: export_limit}
