title: Deye and Sunsynk three-phase with a low-voltage battery
connection: {after_write_ms: 50}
registers:
  soc: {address: 588, type: u16}
  discharge: {address: 590, type: i16}
  grid: {address: 625, type: i16}
  pv_1: {address: 672, type: u16}
  pv_2: {address: 673, type: u16, optional: true}
  pv_3: {address: 674, type: u16, optional: true}
  pv_4: {address: 675, type: u16, optional: true}
  export_limit: {address: 143, type: u16, medium: flash}
  rated_power: {address: 20, type: u32, word_order: low_first, scale: 0.1}
  remote: {address: 1100, type: u16, medium: ram}
  watchdog: {address: 1101, type: u16, medium: ram, write_only: true}
  battery_side: {address: 1104, type: u16, medium: ram, setting: true}
  by_power: {address: 1105, type: u16, medium: ram, setting: true}
  discharge_percent: {address: 1109, type: i16, scale: 0.1, medium: ram}
  charge_current: {address: 108, type: u16, medium: flash, setting: true}
  discharge_current: {address: 109, type: u16, medium: flash, setting: true}
readings:
  soc_percent: soc
  battery_w: -discharge
  grid_w: grid
  pv_w: [pv_1, pv_2, pv_3, pv_4]
control:
  unconfirmed: true
  timeout_s: lease
  never_expire: [hold, no_charge]
  renew: discharge_percent
  percent_of: rated_power
  change_every_s: 300
  release:
    - discharge_percent: 0
    - remote: 0
  hold:
    - discharge_current: 0
    - discharge_percent: 0
    - remote: 0
  no_charge:
    - charge_current: 0
    - discharge_percent: 0
    - remote: 0
  freeze:
    - remote: 1
    - watchdog: lease
    - battery_side: 1
    - by_power: 2
    - discharge_percent: 0
  charge:
    - remote: 1
    - watchdog: lease
    - battery_side: 1
    - by_power: 2
    - discharge_percent: -percent
  discharge:
    - remote: 1
    - watchdog: lease
    - battery_side: 1
    - by_power: 2
    - discharge_percent: percent
pv_limit:
  limits: export
  values:
    - {register: export_limit}
