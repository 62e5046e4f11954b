title: SunSpec inverter, controlled in watts through model 704
registers:
  WSetEna: {model: 704, address: 22, type: u16}
  WSetMod: {model: 704, address: 23, type: u16}
  WSet: {model: 704, address: 24, type: i32, scale_factor: 55}
  WSetRvrt: {model: 704, address: 26, type: i32, scale_factor: 55, optional: true}
  WSetEnaRvrt: {model: 704, address: 30, type: u16, optional: true}
  WSetRvrtTms: {model: 704, address: 31, type: u32, optional: true}
  WMaxRtg: {model: 702, address: 2, type: u16, scale_factor: 45}
  WMax: {model: 702, address: 26, type: u16, scale_factor: 45}
  WMaxLimPctEna: {model: 704, address: 14, type: u16}
  WMaxLimPct: {model: 704, address: 15, type: u16, scale_factor: 54}
  WMaxLimPctRvrt: {model: 704, address: 16, type: u16, scale_factor: 54}
  WMaxLimPctEnaRvrt: {model: 704, address: 17, type: u16}
  WMaxLimPctRvrtTms: {model: 704, address: 18, type: u32}
readings:
  sunspec: true
control:
  # The model does not give the sign. Positive is taken as discharge, as in model 701.
  unconfirmed: true
  timeout_s: lease
  renew: [WSetRvrtTms, WSet, WSetEna]
  # WSetEnaRvrt either switches reversion on or is what WSetEna becomes. With 1 and a reversion value of 0 W
  # the forced power ends either way.
  release:
    - WSetEna: 0
    - WSet: 0
    - WSetMod: 0
    - WSetRvrt: 0
    - WSetEnaRvrt: 0
    - WSetRvrtTms: 0
  freeze:
    - WSetRvrt: 0
    - WSetEnaRvrt: 1
    - WSetRvrtTms: lease
    - WSetMod: 1
    - WSet: 0
    - WSetEna: 1
  charge:
    - WSetRvrt: 0
    - WSetEnaRvrt: 1
    - WSetRvrtTms: lease
    - WSetMod: 1
    - WSet: -power
    - WSetEna: 1
  discharge:
    - WSetRvrt: 0
    - WSetEnaRvrt: 1
    - WSetRvrtTms: lease
    - WSetMod: 1
    - WSet: power
    - WSetEna: 1
pv_limit:
  limits: output
  switch: WMaxLimPctEna
  unlimited: 0
  values:
    - {when: 1, register: WMaxLimPct, percent_of: [WMax, WMaxRtg]}
  # With a reversion value of 100 % the limit ends, whichever meaning the flag has.
  timer:
    - WMaxLimPctRvrt: 100
    - WMaxLimPctEnaRvrt: 1
    - WMaxLimPctRvrtTms: lease
  change_every_s: 30
