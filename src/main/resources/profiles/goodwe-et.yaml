title: GoodWe ET, EH, BT and BH hybrids
connection: {unit: 247}
registers:
  soc: {address: 37007, type: u16}
  discharge: {address: 35182, type: i32}
  export: {address: 36025, type: i32}
  pv_1: {address: 35105, type: u32}
  pv_2: {address: 35109, type: u32, optional: true}
  pv_3: {address: 35113, type: u32, optional: true}
  pv_4: {address: 35117, type: u32, optional: true}
  ems_mode: {address: 47511, type: u16}
  ems_power: {address: 47512, type: u16}
  export_limit_on: {address: 47509, type: u16}
  export_limit: {address: 47510, type: u16}
readings:
  soc_percent: soc
  battery_w: -discharge
  grid_w: -export
  pv_w: [pv_1, pv_2, pv_3, pv_4]
control:
  timeout_s: none
  # Modes 4, 5, 9, 10 and 12 throttle PV, and are not used.
  release:
    - {ems_mode: 1, ems_power: 0}
  hold:
    - {ems_mode: 2, ems_power: 0}
  freeze:
    - {ems_mode: 8, ems_power: 0}
  charge:
    - {ems_mode: 11, ems_power: power}
  discharge:
    - {ems_mode: 3, ems_power: power}
pv_limit:
  limits: export
  switch: export_limit_on
  unlimited: 0
  values:
    - {when: 1, register: export_limit}
