title: Sungrow SH hybrid, charging under its heartbeat
based_on: sungrow-sh
control:
  never_expire: [hold, no_charge]
  charge:
    - forced_power: power
    - direction: 0xAA
    - ems_mode: 3
    - heartbeat: lease
  no_charge:
    - charge_limit: 10
    - direction: 0xCC
    - ems_mode: 0
    - forced_power: 0
