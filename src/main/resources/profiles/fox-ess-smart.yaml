title: Fox ESS H3 Smart and Pro
based_on: fox-ess
registers:
  soc: {address: 37612, type: u16}
  discharge: {address: 39237, type: i32}
  export_1: {address: 38814, type: i32, scale: 0.1}
  pv_1: {address: 39279, type: i32}
  pv_2: {address: 39281, type: i32, optional: true}
  pv_3: {address: 39283, type: i32, optional: true}
  pv_4: {address: 39285, type: i32, optional: true}
  pv_5: {address: 39287, type: i32, optional: true}
  pv_6: {address: 39289, type: i32, optional: true}
  remote: {address: 46001, type: u16, medium: ram}
  timeout: {address: 46002, type: u16, medium: ram, setting: true}
  output: {address: 46003, type: i32, medium: ram}
  charge_current: {address: 46607, type: u16, setting: true}
  discharge_current: {address: 46608, type: u16, setting: true}
  export_limit: {address: 46616, type: i32, medium: flash}
readings:
  grid_w: -export_1
  pv_w: [pv_1, pv_2, pv_3, pv_4, pv_5, pv_6]
pv_limit:
  unconfirmed: true
  limits: export
  values:
    - {register: export_limit}
