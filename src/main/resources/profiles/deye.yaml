title: Deye and Sunsynk three-phase with a low-voltage battery, without battery control
registers:
  soc: {address: 588, type: u16}
  discharge: {address: 590, type: i16}
  grid: {address: 625, type: i16}
  pv_1: {address: 672, type: u16}
  pv_2: {address: 673, type: u16, optional: true}
  pv_3: {address: 674, type: u16, optional: true}
  pv_4: {address: 675, type: u16, optional: true}
  export_limit: {address: 143, type: u16, medium: flash}
readings:
  soc_percent: soc
  battery_w: -discharge
  grid_w: grid
  pv_w: [pv_1, pv_2, pv_3, pv_4]
pv_limit:
  limits: export
  values:
    - {register: export_limit}
