title: Deye and Sunsynk three-phase with a high-voltage battery
based_on: deye
registers:
  discharge: {address: 590, type: i16, scale: 10}
  pv_1: {address: 672, type: u16, scale: 10}
  pv_2: {address: 673, type: u16, scale: 10, optional: true}
  pv_3: {address: 674, type: u16, scale: 10, optional: true}
  pv_4: {address: 675, type: u16, scale: 10, optional: true}
  export_limit: {address: 143, type: u16, scale: 10, medium: flash}
