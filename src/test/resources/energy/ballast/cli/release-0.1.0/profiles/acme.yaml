title: Acme battery
connection: {port: 1502, unit: 3}
word_order: low_first
registers:
  soc: {address: 100, type: u16, scale: 0.1}
  power: {address: 101, type: i32}
  remote: {address: 200, type: u16, medium: ram}
  setpoint: {address: 201, type: i32, medium: ram}
  watchdog: {address: 203, type: u16, medium: ram}
  grid_charging: {address: 300, type: u16, medium: flash, setting: true}
readings:
  soc_percent: soc
  battery_w: power
control:
  unconfirmed: true
  timeout_s: lease
  renew: watchdog
  release:
    - {remote: 0, setpoint: 0, watchdog: 0}
  freeze:
    - {remote: 1, setpoint: 0, watchdog: lease}
  charge:
    - grid_charging: 1
    - {remote: 1, setpoint: power, watchdog: lease}
  discharge:
    - {remote: 1, setpoint: -power, watchdog: lease}
