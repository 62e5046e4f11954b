# yaml-language-server: $schema=site.schema.json
#
# Flanders: a dynamic contract, and the capacity tariff on each month's highest quarter-hour.
# The amounts are examples from 2026. Replace them with your contract's, and compare with 'ballast check --config FILE'.
# The devices are those that 'ballast simulate --config FILE' plays. docs/tariffs.md explains the keys.

site: {timezone: Europe/Brussels, latitude: 51.2, longitude: 4.4}

prices: {source: energy-charts, zone: BE}

tariff:
  currency: EUR
  buy:
    spot: 1.039
    add: 0.123513 # the supplier's 0.008702, and 0.1217 of network charges and levies divided by 1.06: add is before VAT
    vat_percent: 6
  sell: {add: -0.013135} # no VAT
  peak:
    per_kw_month: 4.364 # a twelfth of the yearly 52.37, with VAT
    free_kw: 2.5 # the least that is billed, so nothing is saved below it

homes:
  - id: h01
    pv_kwp: 5
    fuse_kw: 9.2 # one phase of 40 A
    meter: {driver: sunspec, host: 127.0.0.1, port: 1502, unit: 200}
    battery:
      driver: sunspec
      host: 127.0.0.1 # your inverter's address
      port: 1502 # usually 502
      unit: 1
      capacity_kwh: 10
      charge_kw: 5
      replacement_cost: 3000
      full_charge_every_days: 30 # if its maker asks for that; in winter it might otherwise never be full
