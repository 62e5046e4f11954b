title: Anker SOLIX Solarbank Max AC
registers:
  soc: {address: 10014, table: input, type: u16}
  discharge: {address: 10008, table: input, type: i32}
  import: {address: 10012, table: input, type: i32}
  own_pv: {address: 10002, table: input, type: i32}
  other_pv: {address: 10004, table: input, type: i32}
  mode: {address: 10064, type: u16}
  setpoint: {address: 10071, type: i32}
readings:
  soc_percent: soc
  battery_w: -discharge
  grid_w: import
  pv_w: [own_pv, other_pv]
control:
  # No source says whether the setpoint has a timeout, or what it reads back.
  unconfirmed: true
  timeout_s: none
  power_step_w: 100
  # Mode 3 is control from outside, and 0 self-consumption. The setpoint is known to be taken only in mode 3.
  release:
    - setpoint: 0
    - mode: 0
  freeze:
    - mode: 3
    - setpoint: 0
  charge:
    - mode: 3
    - setpoint: -power
  discharge:
    - mode: 3
    - setpoint: power
