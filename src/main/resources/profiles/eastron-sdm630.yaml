title: Eastron SDM630 meter
registers:
  # The phases tell a probe that it is not an SDM120, which has its total at 12.
  phase_1_power: {address: 12, table: input, type: f32}
  phase_2_power: {address: 14, table: input, type: f32}
  phase_3_power: {address: 16, table: input, type: f32}
  total_active_power: {address: 52, table: input, type: f32}
readings:
  grid_w: total_active_power
