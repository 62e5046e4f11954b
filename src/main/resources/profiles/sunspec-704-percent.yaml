title: SunSpec inverter, controlled in percent through model 704
based_on: sunspec-704
# For devices that implement WSetPct but not WSet.
registers:
  WSetMod: {model: 704, address: 23, type: u16, optional: true}
  WSetPct: {model: 704, address: 28, type: i16, scale_factor: 56}
  WSetPctRvrt: {model: 704, address: 29, type: i16, scale_factor: 56, optional: true}
control:
  percent_of: [WMax, WMaxRtg]
  renew: [WSetRvrtTms, WSetPct, WSetEna]
  release:
    - WSetEna: 0
    - WSetPct: 0
    - WSetMod: 0
    - WSetPctRvrt: 0
    - WSetEnaRvrt: 0
    - WSetRvrtTms: 0
  freeze:
    - WSetPctRvrt: 0
    - WSetEnaRvrt: 1
    - WSetRvrtTms: lease
    - WSetMod: 0
    - WSetPct: 0
    - WSetEna: 1
  charge:
    - WSetPctRvrt: 0
    - WSetEnaRvrt: 1
    - WSetRvrtTms: lease
    - WSetMod: 0
    - WSetPct: -percent
    - WSetEna: 1
  discharge:
    - WSetPctRvrt: 0
    - WSetEnaRvrt: 1
    - WSetRvrtTms: lease
    - WSetMod: 0
    - WSetPct: percent
    - WSetEna: 1
