title: Huawei SUN2000 with LUNA2000
connection: {write_function: 6, after_connect_ms: 1000, reply_timeout_ms: 10000}
registers:
  soc: {address: 37760, type: u16, scale: 0.1}
  battery: {address: 37765, type: i32, missing: 0x7FFFFFFF}
  export: {address: 37113, type: i32, missing: 0x7FFFFFFF}
  pv: {address: 32064, type: i32, missing: 0x7FFFFFFF}
  string_1_volts: {address: 32016, type: i16, scale: 0.1}
  string_2_volts: {address: 32018, type: i16, scale: 0.1}
  charge_limit: {address: 47075, type: u32, setting: true}
  discharge_limit: {address: 47077, type: u32, setting: true}
  duration: {address: 47083, type: u16, scale: 60}
  command: {address: 47100, type: u16}
  until_soc: {address: 47246, type: u16}
  charge_power: {address: 47247, type: u32}
  discharge_power: {address: 47249, type: u32}
  rated_power: {address: 30073, type: u32}
  highest_power: {address: 30075, type: u32}
  export_mode: {address: 47415, type: u16}
  export_limit: {address: 47416, type: i32}
  export_percent: {address: 47418, type: i16, scale: 0.1}
readings:
  soc_percent: soc
  battery_w: battery
  grid_w: -export
  pv_w: pv
control:
  timeout_s: lease
  never_expire: [hold, freeze, no_charge]
  renew: command
  throttles_pv: {daylight: [string_1_volts, string_2_volts], above: 80}
  # Command 0 stops, 1 charges and 2 discharges. It starts the duration, so it comes after what it uses.
  release:
    - command: 0
    - charge_power: 0
    - discharge_power: 0
    - duration: lease
    - until_soc: 0
  hold:
    - discharge_limit: 0
    - command: 0
    - charge_power: 0
    - discharge_power: 0
    - duration: lease
    - until_soc: 0
  freeze:
    - discharge_limit: 0
    - charge_limit: 0
    - command: 0
    - charge_power: 0
    - discharge_power: 0
    - duration: lease
    - until_soc: 0
  charge:
    - charge_power: power
    - duration: lease
    - until_soc: 0
    - command: 1
    - discharge_power: 0
  discharge:
    - discharge_power: power
    - duration: lease
    - until_soc: 0
    - command: 2
    - charge_power: 0
  no_charge:
    - charge_limit: 0
    - command: 0
    - charge_power: 0
    - discharge_power: 0
    - duration: lease
    - until_soc: 0
pv_limit:
  limits: export
  switch: export_mode
  unlimited: 0
  values:
    # Which rating the percentage refers to is not known. The higher one errs towards less export.
    - {when: 7, register: export_percent, percent_of: [highest_power, rated_power]}
    - {when: 6, register: export_limit}
    - {when: 5}
