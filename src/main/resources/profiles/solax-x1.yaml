title: SolaX X1 Hybrid, Gen4 and later
based_on: solax
registers:
  export_limit: {address: 0xB6, write_address: 0x42, type: u16, medium: flash}
