title: Fronius GEN24 and Verto
based_on: sunspec
connection: {unit: 1, meter_unit: 200}
control:
  # Other charge powers are reported to misbehave.
  power_step_w: 10
