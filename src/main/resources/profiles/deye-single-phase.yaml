title: Deye and Sunsynk single-phase, read only
registers:
  soc: {address: 184, type: u16}
  discharge: {address: 190, type: i16}
readings:
  soc_percent: soc
  battery_w: -discharge
