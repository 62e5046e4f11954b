title: Eastron SDM120 meter
connection: {baud: 2400}
registers:
  active_power: {address: 12, table: input, type: f32}
readings:
  grid_w: active_power
