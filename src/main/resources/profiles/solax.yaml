title: SolaX X3 Hybrid, Gen4 and later, and Qcells
connection: {baud: 19200, write_function: 6}
word_order: low_first
registers:
  soc: {address: 0x1C, table: input, type: u16}
  battery: {address: 0x16, table: input, type: i16}
  export: {address: 0x46, table: input, type: i32}
  pv_1: {address: 0x0A, table: input, type: u16}
  pv_2: {address: 0x0B, table: input, type: u16}
  pv_3: {address: 0x124, table: input, type: u16, optional: true}
  # Reading these addresses gives other things.
  mode: {address: 0x7C, type: u16, medium: ram, write_only: true}
  set: {address: 0x7D, type: u16, medium: ram, write_only: true}
  active: {address: 0x7E, type: i32, medium: ram, write_only: true}
  reactive: {address: 0x80, type: i32, medium: ram, write_only: true}
  duration: {address: 0x82, type: u16, medium: ram, write_only: true}
  target_soc: {address: 0x83, type: u16, medium: ram, write_only: true}
  target_energy: {address: 0x84, type: u32, medium: ram, write_only: true}
  target_power: {address: 0x86, type: i32, medium: ram, write_only: true}
  timeout: {address: 0x88, type: u16, medium: ram, write_only: true}
  discharge_power: {address: 0x89, type: i32, medium: ram, write_only: true}
  export_limit: {address: 0xB6, write_address: 0x42, type: u16, scale: 10, medium: flash}
readings:
  soc_percent: soc
  battery_w: battery
  grid_w: -export
  pv_w: [pv_1, pv_2, pv_3]
control:
  unconfirmed: true
  timeout_s: lease
  # Mode 4 sets the battery's power, and mode 7 lets it only charge.
  release:
    - {mode: 0, set: 1, active: 0, reactive: 0, duration: 0, target_soc: 0, target_energy: 0, target_power: 0,
       timeout: 0, discharge_power: 0}
  hold:
    - {mode: 7, set: 1, active: 0, reactive: 0, duration: 0, target_soc: 0, target_energy: 0, target_power: 0,
       timeout: lease, discharge_power: 0}
  freeze:
    - {mode: 4, set: 1, active: 0, reactive: 0, duration: 0, target_soc: 0, target_energy: 0, target_power: 0,
       timeout: lease, discharge_power: 0}
  charge:
    - {mode: 4, set: 1, active: 0, reactive: 0, duration: 0, target_soc: 0, target_energy: 0, target_power: 0,
       timeout: lease, discharge_power: -power}
  discharge:
    - {mode: 4, set: 1, active: 0, reactive: 0, duration: 0, target_soc: 0, target_energy: 0, target_power: 0,
       timeout: lease, discharge_power: power}
pv_limit:
  unconfirmed: true
  limits: export
  values:
    - {register: export_limit}
