title: Sofar HYD 3PH and EP
registers:
  soc: {address: 0x608, type: u16}
  battery: {address: 0x606, type: i16, scale: 10}
  export: {address: 0x488, type: i16, scale: 10}
  pv: {address: 0x5C4, type: u16, scale: 100}
  mode: {address: 0x1110, type: u16, medium: flash, setting: true, set_once: true}
  timeout: {address: 0x1184, write_block: [0x1184, 0x1185], type: u16, setting: true}
  after_timeout: {address: 0x1185, write_block: [0x1184, 0x1185], type: u16, setting: true, set_once: true}
  import: {address: 0x1187, type: i32}
  lowest: {address: 0x1189, type: i32}
  highest: {address: 0x118B, type: i32}
  export_limit_on: {address: 0x1023, write_block: [0x1023, 0x1024], type: u16, medium: flash}
  export_limit: {address: 0x1024, write_block: [0x1023, 0x1024], type: u16, scale: 100, medium: flash}
readings:
  soc_percent: soc
  battery_w: battery
  grid_w: -export
  pv_w: pv
control:
  timeout_s: lease
  renewed_by_polling: true
  # In mode 3, passive, it regulates its meter between the lowest and the highest battery power.
  # After the timeout, 1 returns to the mode before.
  release:
    - {import: 0, lowest: -max_discharge, highest: max_charge}
  hold:
    - timeout: lease
    - after_timeout: 1
    - {import: 0, lowest: 0, highest: max_charge}
    - mode: 3
  no_charge:
    - timeout: lease
    - after_timeout: 1
    - {import: 0, lowest: -max_discharge, highest: 0}
    - mode: 3
  freeze:
    - timeout: lease
    - after_timeout: 1
    - {import: 0, lowest: 0, highest: 0}
    - mode: 3
  charge:
    - timeout: lease
    - after_timeout: 1
    - {import: 0, lowest: power, highest: power}
    - mode: 3
  charge_at_least:
    - timeout: lease
    - after_timeout: 1
    - {import: 0, lowest: power, highest: max_charge}
    - mode: 3
  discharge:
    - timeout: lease
    - after_timeout: 1
    - {import: 0, lowest: -power, highest: -power}
    - mode: 3
  discharge_at_least:
    - timeout: lease
    - after_timeout: 1
    - {import: 0, lowest: -max_discharge, highest: -power}
    - mode: 3
pv_limit:
  unconfirmed: true
  limits: export
  switch: export_limit_on
  unlimited: 0
  values:
    - {when: 1, register: export_limit}
