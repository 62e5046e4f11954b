title: Eastron SDM630 meter
registers:
  total_active_power: {address: 52, table: input, type: f32}
readings:
  grid_w: total_active_power
