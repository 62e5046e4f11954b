title: Marstek Venus E, generation 2
connection: {baud: 115200, write_function: 6}
registers:
  soc: {address: 32104, type: u16}
  discharge: {address: 32202, type: i32}
  remote: {address: 42000, type: u16}
  direction: {address: 42010, type: u16}
  charge_power: {address: 42020, type: u16}
  discharge_power: {address: 42021, type: u16}
  # It reads 1, self-consumption, under external control too, and may stay idle afterwards unless that is written again.
  work_mode: {address: 43000, type: u16, with_next: true}
  charge_limit: {address: 44002, type: u16, setting: true}
  discharge_limit: {address: 44003, type: u16, setting: true}
readings:
  soc_percent: soc
  battery_w: -discharge
control:
  timeout_s: none
  # 0x55AA takes control, and 0x55BB gives it back. Direction 0 stops, 1 charges and 2 discharges.
  release:
    - direction: 0
    - charge_power: 0
    - discharge_power: 0
    - work_mode: 1
    - remote: 0x55BB
  hold:
    - discharge_limit: 0
    - direction: 0
    - charge_power: 0
    - discharge_power: 0
    - work_mode: 1
    - remote: 0x55BB
  no_charge:
    - charge_limit: 0
    - direction: 0
    - charge_power: 0
    - discharge_power: 0
    - work_mode: 1
    - remote: 0x55BB
  freeze:
    - remote: 0x55AA
    - charge_power: 0
    - discharge_power: 0
    - direction: 0
  charge:
    - remote: 0x55AA
    - charge_power: power
    - discharge_power: 0
    - direction: 1
  discharge:
    - remote: 0x55AA
    - charge_power: 0
    - discharge_power: power
    - direction: 2
