title: Deye and Sunsynk single-phase, without battery control
registers:
  soc: {address: 184, type: u16}
  discharge: {address: 190, type: i16}
  pv_1: {address: 186, type: u16}
  pv_2: {address: 187, type: u16, optional: true}
  export_limit: {address: 245, type: u16, medium: flash}
readings:
  soc_percent: soc
  battery_w: -discharge
  pv_w: [pv_1, pv_2]
pv_limit:
  unconfirmed: true
  limits: export
  values:
    - {register: export_limit}
