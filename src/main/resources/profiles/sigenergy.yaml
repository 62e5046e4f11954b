title: Sigenergy SigenStor
connection: {unit: 247, write_function: 6}
registers:
  soc: {address: 30014, type: u16, scale: 0.1}
  battery: {address: 30037, type: i32}
  pv: {address: 30035, type: i32}
  grid: {address: 30005, type: i32}
  discharge_cut_off: {address: 40048, type: u16, scale: 0.1, optional: true}
  remote: {address: 40029, type: u16}
  mode: {address: 40031, type: u16}
  # Read as signed, so that all ones, which is no limit, counts as a value.
  charge_limit: {address: 40032, type: i32}
  discharge_limit: {address: 40034, type: i32}
  export_limit: {address: 40038, type: i32}
readings:
  soc_percent: soc
  reserve_percent: discharge_cut_off
  battery_w: battery
  grid_w: grid
  pv_w: pv
control:
  timeout_s: none
  # Mode 2 is self-consumption. 4 charges and 5 discharges with PV first; 3 and 6 would throttle it.
  # The limits stay in force without remote control, and a limit of 0 may count as none.
  # A forced mode ends before its limit is lifted, and has its limit before it begins.
  release:
    - mode: 2
    - {charge_limit: max_charge, discharge_limit: max_discharge}
    - remote: 0
  hold:
    - remote: 1
    - mode: 2
    - {charge_limit: max_charge, discharge_limit: 10}
  no_charge:
    - remote: 1
    - mode: 2
    - {charge_limit: 10, discharge_limit: max_discharge}
  freeze:
    - remote: 1
    - mode: 2
    - {charge_limit: 10, discharge_limit: 10}
  charge:
    - remote: 1
    - {charge_limit: power, discharge_limit: 10}
    - mode: 4
  discharge:
    - remote: 1
    - {charge_limit: 10, discharge_limit: power}
    - mode: 5
pv_limit:
  unconfirmed: true
  limits: export
  unlimited: -1
  values:
    - {register: export_limit}
