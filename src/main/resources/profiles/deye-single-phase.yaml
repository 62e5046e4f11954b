title: Deye and Sunsynk single-phase
registers:
  soc: {address: 184, type: u16}
  discharge: {address: 190, type: i16}
  pv_1: {address: 186, type: u16}
  pv_2: {address: 187, type: u16, optional: true}
  charge_current: {address: 210, type: u16, medium: flash, setting: true}
  discharge_current: {address: 211, type: u16, medium: flash, setting: true}
  export_limit: {address: 245, type: u16, medium: flash}
readings:
  soc_percent: soc
  battery_w: -discharge
  pv_w: [pv_1, pv_2]
control:
  unconfirmed: true
  timeout_s: none
  # It has no setpoint, so only its current limits are lowered, and a release restores them.
  release: []
  hold:
    - discharge_current: 0
  no_charge:
    - charge_current: 0
  freeze:
    - charge_current: 0
    - discharge_current: 0
pv_limit:
  unconfirmed: true
  limits: export
  values:
    - {register: export_limit}
