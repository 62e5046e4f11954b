title: Growatt MOD and MIN XH with the VPP registers
based_on: growatt
registers:
  soc: {address: 3171, table: input, type: u16}
  discharge: {address: 3178, table: input, type: u32, scale: 0.1}
  charge: {address: 3180, table: input, type: u32, scale: 0.1}
  import: {address: 3041, table: input, type: u32, scale: 0.1}
  export: {address: 3043, table: input, type: u32, scale: 0.1}
  pv: {address: 3005, table: input, type: u32, scale: 0.1}
  pv_2: {address: 3009, table: input, type: u32, scale: 0.1, optional: true}
  pv_3: {address: 3013, table: input, type: u32, scale: 0.1, optional: true}
  pv_4: {address: 3017, table: input, type: u32, scale: 0.1, optional: true}
readings:
  pv_w: [pv, pv_2, pv_3, pv_4]
