title: SolarEdge StorEdge and Home Hub
connection: {port: 1502}
word_order: low_first
registers:
  soc: {address: 0xE184, type: f32}
  battery: {address: 0xE174, type: f32}
  inverter_dc: {address: 40100, type: i16, scale_factor: 40101}
  export: {address: 40206, type: i16, scale_factor: 40210}
  command: {address: 0xE00D, type: u16}
  # Settings are restored in this order: the remote ones while remote control is still on.
  charge_limit: {address: 0xE00E, type: f32, setting: true}
  discharge_limit: {address: 0xE010, type: f32, setting: true}
  timeout: {address: 0xE00B, type: u32, setting: true}
  command_after_timeout: {address: 0xE00A, type: u16, medium: flash, setting: true, set_once: true}
  ac_charging: {address: 0xE005, type: u16, medium: flash, setting: true, set_once: true, grid_charging: true}
  control_mode: {address: 0xE004, type: u16, medium: flash, setting: true, set_once: true}
  rated_power: {address: 0xF304, type: f32}
  output_percent: {address: 0xF001, type: u16, medium: ram}
readings:
  soc_percent: soc
  battery_w: battery
  grid_w: -export
  pv_w: [inverter_dc, battery]
control:
  timeout_s: lease
  # Whether the timeout lifts a limit is not known.
  never_expire: hold
  renew: [timeout, command]
  # Control mode 4 is remote. Command 0 is off, 3 charges, 4 discharges, 5 serves the home alone and 7 is self-consumption.
  release:
    - command: 7
  hold:
    - control_mode: 4
    - command_after_timeout: 7
    - discharge_limit: 0
    - timeout: lease
    - command: 7
  freeze:
    - control_mode: 4
    - command_after_timeout: 7
    - timeout: lease
    - command: 0
  charge:
    - control_mode: 4
    - command_after_timeout: 7
    - ac_charging: 1
    - charge_limit: power
    - timeout: lease
    - command: 3
  discharge:
    - control_mode: 4
    - command_after_timeout: 7
    - discharge_limit: power
    - timeout: lease
    - command: 4
  no_charge:
    - control_mode: 4
    - command_after_timeout: 7
    - timeout: lease
    - command: 5
# Its export limit is stored, and its maker says to turn that off for remote control of the battery.
pv_limit:
  limits: output
  values:
    - {register: output_percent, percent_of: rated_power}
