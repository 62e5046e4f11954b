title: Fox ESS H3
connection: {unit: 247, write_function: 6}
registers:
  soc: {address: 31038, type: u16}
  discharge: {address: 31036, type: i16}
  export_1: {address: 31026, type: i16}
  export_2: {address: 31027, type: i16}
  export_3: {address: 31028, type: i16}
  pv_1: {address: 31002, type: i16}
  pv_2: {address: 31005, type: i16, optional: true}
  # Their medium is not documented, but every project that uses them rewrites the setpoint continually.
  remote: {address: 44000, type: u16, medium: ram}
  timeout: {address: 44001, type: u16, medium: ram, setting: true}
  output: {address: 44002, type: i32, medium: ram}
  charge_current: {address: 41007, type: u16, setting: true}
  discharge_current: {address: 41008, type: u16, setting: true}
readings:
  soc_percent: soc
  battery_w: -discharge
  grid_w: [-export_1, -export_2, -export_3]
  pv_w: [pv_1, pv_2]
control:
  timeout_s: lease
  # A setpoint that stood for these would throttle PV once the battery is full, so they lower its current limits.
  never_expire: [hold, no_charge, freeze]
  renew: output
  release:
    - remote: 0
    - output: 0
  hold:
    - discharge_current: 0
    - remote: 0
    - output: 0
  no_charge:
    - charge_current: 0
    - remote: 0
    - output: 0
  freeze:
    - charge_current: 0
    - discharge_current: 0
    - remote: 0
    - output: 0
  # The setpoint is the inverter's AC power, PV included.
  charge:
    - timeout: lease
    - remote: 1
    - output: output_setpoint
  discharge:
    - timeout: lease
    - remote: 1
    - output: output_setpoint
