# yaml-language-server: $schema=site.schema.json
#
# Portugal: an indexed contract with two periods a day (bi-horario), on a connection of 6.9 kVA.
# The amounts are examples from 2026. Replace them with your contract's, and compare with 'ballast check --config FILE'.
# The devices are those that 'ballast simulate --config FILE' plays. docs/tariffs.md explains the keys.

site: {timezone: Europe/Lisbon, latitude: 38.57, longitude: -7.91}

prices: {source: omie, zone: PT}

tariff:
  currency: EUR
  buy:
    spot: 1.16 # the network's losses
    add: 0.09494 # a margin of 0.009 times the losses, network access of 0.0835 and excise of 0.001
    vat_percent: 23 # the rate on the month's last kWh; its first 200 pay less, so the bill is an estimate
    periods:
      - {from: "22:00", to: "08:00", add: 0.02724} # off-peak (vazio), with network access of 0.0158
  sell: {spot: 0.8}
  netting_minutes: 15

homes:
  - id: h01
    pv_kwp: 3
    fuse_kw: 6.9 # the contracted power
    meter: {driver: sunspec, host: 127.0.0.1, port: 1502, unit: 200}
    battery:
      driver: sunspec
      host: 127.0.0.1 # your inverter's address
      port: 1502 # usually 502
      unit: 1
      capacity_kwh: 5
      charge_kw: 2.5
      replacement_cost: 1500
