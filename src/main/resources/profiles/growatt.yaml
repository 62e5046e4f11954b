title: Growatt SPH with the VPP registers
registers:
  soc: {address: 1014, table: input, type: u16}
  discharge: {address: 1009, table: input, type: u32, scale: 0.1}
  charge: {address: 1011, table: input, type: u32, scale: 0.1}
  import: {address: 1021, table: input, type: u32, scale: 0.1}
  export: {address: 1029, table: input, type: u32, scale: 0.1}
  pv: {address: 1, table: input, type: u32, scale: 0.1}
  rated_power: {address: 30026, type: u32, scale: 0.1}
  grid_charging: {address: 30410, type: u16, medium: flash, setting: true, set_once: true, grid_charging: true}
  authority: {address: 30100, type: u16, medium: flash, setting: true, set_once: true}
  remote: {address: 30407, type: u16, medium: ram}
  duration: {address: 30408, type: u16, scale: 60, medium: ram}
  charge_percent: {address: 30409, type: i16, medium: ram}
  export_limit_on: {address: 122, type: u16, medium: flash}
  export_percent: {address: 123, type: i16, scale: 0.1, medium: flash}
readings:
  soc_percent: soc
  battery_w: [charge, -discharge]
  grid_w: [import, -export]
  pv_w: pv
control:
  unconfirmed: true
  timeout_s: lease
  renew: [duration, remote]
  percent_of: rated_power
  release:
    - remote: 0
    - {duration: 0, charge_percent: 0}
  freeze:
    - authority: 1
    - {duration: lease, charge_percent: 0}
    - remote: 1
  charge:
    - authority: 1
    - grid_charging: 1
    - {duration: lease, charge_percent: percent}
    - remote: 1
  discharge:
    - authority: 1
    - {duration: lease, charge_percent: -percent}
    - remote: 1
# The switch also says which meter is used, and only the first on RS-485 is known to be there.
pv_limit:
  unconfirmed: true
  limits: export
  switch: export_limit_on
  unlimited: 0
  values:
    - {when: 1, register: export_percent, percent_of: rated_power}
