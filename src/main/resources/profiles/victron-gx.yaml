title: Victron GX with ESS
connection: {unit: 100}
registers:
  # What the GX does not know, it answers with 0.
  soc: {address: 843, type: u16, missing: 0}
  minimum_soc: {address: 2901, type: u16, scale: 0.1, optional: true}
  battery: {address: 842, type: i16, absent_reads_zero: true}
  grid_l1: {address: 820, type: i16, absent_reads_zero: true}
  grid_l2: {address: 821, type: i16, optional: true, absent_reads_zero: true}
  grid_l3: {address: 822, type: i16, optional: true, absent_reads_zero: true}
  pv_dc: {address: 850, type: u16, optional: true}
  pv_output_l1: {address: 808, type: u16, optional: true}
  pv_output_l2: {address: 809, type: u16, optional: true}
  pv_output_l3: {address: 810, type: u16, optional: true}
  pv_input_l1: {address: 811, type: u16, optional: true}
  pv_input_l2: {address: 812, type: u16, optional: true}
  pv_input_l3: {address: 813, type: u16, optional: true}
  owners_setpoint: {address: 2700, type: i16}
  setpoint_override: {address: 2716, type: i32, medium: ram}
  dynamic_ess: {address: 5400, type: u16}
  # Register 2706 is the same setting in steps of 100 W, through which an owner's value could not be restored.
  feed_in_limit: {address: 2722, type: i32, medium: flash}
readings:
  soc_percent: soc
  reserve_percent: minimum_soc
  battery_w: battery
  grid_w: [grid_l1, grid_l2, grid_l3]
  pv_w: [pv_dc, pv_output_l1, pv_output_l2, pv_output_l3, pv_input_l1, pv_input_l2, pv_input_l3]
control:
  timeout_s: none
  requires:
    - {register: dynamic_ess, is: 0, otherwise: Dynamic ESS is on and uses the same setpoint; turn it off}
  # ESS regulates the meter, so every intent is a grid setpoint. Nothing that the GX stores is touched.
  # Modbus cannot write the "no value" that ends the override, and 0 may be a setpoint like any other.
  release:
    - setpoint_override: {copy: owners_setpoint}
  hold:
    - setpoint_override: grid_setpoint
  freeze:
    - setpoint_override: grid_setpoint
  charge:
    - setpoint_override: grid_setpoint
  discharge:
    - setpoint_override: grid_setpoint
  no_charge:
    - setpoint_override: grid_setpoint
  charge_at_least:
    - setpoint_override: grid_setpoint
  discharge_at_least:
    - setpoint_override: grid_setpoint
pv_limit:
  limits: export
  unlimited: -1
  values:
    - {register: feed_in_limit}
