title: SunSpec inverter or meter, controlled through model 124
registers:
  WChaMax: {model: 124, address: 2, type: u16, scale_factor: 18}
  StorCtl_Mod: {model: 124, address: 5, type: u16}
  OutWRte: {model: 124, address: 12, type: i16, scale_factor: 25}
  InWRte: {model: 124, address: 13, type: i16, scale_factor: 25}
  InOutWRte_RvrtTms: {model: 124, address: 15, type: u16, optional: true}
  ChaGriSet: {model: 124, address: 17, type: u16, setting: true, optional: true, grid_charging: true}
  WRtg: {model: 120, address: 3, type: u16, scale_factor: 4}
  WMax: {model: 121, address: 2, type: u16, scale_factor: 22}
  WMaxLimPct: {model: 123, address: 5, type: u16, scale_factor: 23}
  WMaxLimPct_RvrtTms: {model: 123, address: 7, type: u16}
  WMaxLim_Ena: {model: 123, address: 9, type: u16}
readings:
  sunspec: true
control:
  timeout_s: lease
  # Which write restarts the timer is not specified, so all are repeated.
  renew: [OutWRte, InWRte, InOutWRte_RvrtTms, StorCtl_Mod]
  # The medium is unknown, but other controllers rewrite these points continually.
  change_every_s: 60
  percent_of: WChaMax
  # The mode's bits switch on limits, and a negative limit forces the other direction. Both rates go in one
  # request, so that their window is never empty, and before the mode, so that old rates never become active.
  release:
    - StorCtl_Mod: 0
    - {OutWRte: 100, InWRte: 100}
    - InOutWRte_RvrtTms: 0
  hold:
    - InOutWRte_RvrtTms: lease
    - {OutWRte: 0, InWRte: 100}
    - StorCtl_Mod: 2
  freeze:
    - InOutWRte_RvrtTms: lease
    - {OutWRte: 0, InWRte: 0}
    - StorCtl_Mod: 3
  charge:
    - InOutWRte_RvrtTms: lease
    - ChaGriSet: 1
    - {OutWRte: -percent, InWRte: percent}
    - StorCtl_Mod: 3
  discharge:
    - InOutWRte_RvrtTms: lease
    - {OutWRte: percent, InWRte: -percent}
    - StorCtl_Mod: 3
  no_charge:
    - InOutWRte_RvrtTms: lease
    - {OutWRte: 100, InWRte: 0}
    - StorCtl_Mod: 1
  charge_at_least:
    - InOutWRte_RvrtTms: lease
    - ChaGriSet: 1
    - {OutWRte: -percent, InWRte: 100}
    - StorCtl_Mod: 2
  discharge_at_least:
    - InOutWRte_RvrtTms: lease
    - {OutWRte: 100, InWRte: -percent}
    - StorCtl_Mod: 1
pv_limit:
  limits: output
  switch: WMaxLim_Ena
  unlimited: 0
  values:
    - {when: 1, register: WMaxLimPct, percent_of: [WMax, WRtg]}
  timer:
    - WMaxLimPct_RvrtTms: lease
  # A limit on the output has to follow the home's load.
  change_every_s: 30
