title: Sungrow SH hybrid, for firmware without a heartbeat
based_on: sungrow-sh
control:
  timeout_s: none
  freeze:
    - direction: 0xCC
    - ems_mode: 2
    - forced_power: 0
  discharge:
    - forced_power: power
    - direction: 0xBB
    - ems_mode: 2
  no_charge:
    - charge_limit: 10
    - direction: 0xCC
    - ems_mode: 0
    - forced_power: 0
