title: SMA Sunny Boy Storage and Sunny Tripower Smart Energy
connection: {unit: 3}
registers:
  soc: {address: 30845, type: u32}
  charging: {address: 31393, type: u32}
  discharging: {address: 31395, type: u32}
  import: {address: 30865, type: i32, missing: -1}
  export: {address: 30867, type: i32, missing: -1}
  pv_a: {address: 30773, type: i32, optional: true}
  pv_b: {address: 30961, type: i32, optional: true}
  pv_c: {address: 30967, type: i32, optional: true}
  # The grid management setpoints are the only parameters that SMA allows to be written cyclically.
  mode: {address: 40236, type: u32, medium: ram, write_only: true}
  charge_min: {address: 40793, type: u32, medium: ram, write_only: true}
  charge_max: {address: 40795, type: u32, medium: ram, write_only: true}
  discharge_min: {address: 40797, type: u32, medium: ram, write_only: true}
  discharge_max: {address: 40799, type: u32, medium: ram, write_only: true}
  export_target: {address: 40801, type: i32, medium: ram, write_only: true}
readings:
  soc_percent: soc
  battery_w: [charging, -discharging]
  grid_w: [import, -export]
  pv_w: [pv_a, pv_b, pv_c]
control:
  timeout_s: 300
  renew_every_s: 30
  # The inverter acts only once it has all six values. Mode 2424 is its default, and 2289 is charge.
  release:
    - mode: 2424
    - {charge_min: 0, charge_max: max_charge, discharge_min: 0, discharge_max: max_discharge, export_target: 0}
  hold:
    - mode: 2424
    - {charge_min: 0, charge_max: max_charge, discharge_min: 0, discharge_max: 0, export_target: 0}
  freeze:
    - mode: 2424
    - {charge_min: 0, charge_max: 0, discharge_min: 0, discharge_max: 0, export_target: 0}
  charge:
    - mode: 2289
    - {charge_min: power, charge_max: power, discharge_min: 0, discharge_max: 0, export_target: 0}
  # Its discharge mode never exports, so the meter is steered instead, with the power as a limit.
  discharge:
    - mode: 2424
    - {charge_min: 0, charge_max: 0, discharge_min: 0, discharge_max: power, export_target: -grid_setpoint}
  no_charge:
    - mode: 2424
    - {charge_min: 0, charge_max: 0, discharge_min: 0, discharge_max: max_discharge, export_target: 0}
  # Where between its two limits the charge mode settles is not known, so the upper one follows the surplus.
  charge_at_least:
    - mode: 2289
    - {charge_min: power, charge_max: battery_setpoint, discharge_min: 0, discharge_max: 0, export_target: 0}
  discharge_at_least:
    - mode: 2424
    - {charge_min: 0, charge_max: 0, discharge_min: 0, discharge_max: max_discharge, export_target: -grid_setpoint}
