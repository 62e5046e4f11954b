# yaml-language-server: $schema=site.schema.json
#
# Germany: a dynamic contract, and a fixed feed-in rate on a roof built since February 2025.
# The amounts are examples from 2026. Replace them with your contract's, and compare with 'ballast check --config FILE'.
# The devices are those that 'ballast simulate --config FILE' plays. docs/tariffs.md explains the keys.

site: {timezone: Europe/Berlin, latitude: 50.1, longitude: 8.7}

prices: {source: energy-charts, zone: DE-LU}

tariff:
  currency: EUR
  buy:
    add: 0.1766 # the supplier's margin, the network charge and the levies, all before VAT
    vat_percent: 19
    # With a network charge that depends on the time (module 3 of section 14a EnWG), give the whole sum for each level:
    # periods:
    #   - {months: [oct, nov, dec, jan, feb, mar], from: "00:00", to: "06:00", add: 0.11}
    #   - {months: [oct, nov, dec, jan, feb, mar], from: "17:00", to: "20:00", add: 0.21}
  sell:
    price: 0.0778
    at_negative_spot: 0 # leave this out for an older plant, which is paid at every price

homes:
  - id: h01
    pv_kwp: 9
    fuse_kw: 24 # three phases of 35 A
    export_limit_kw: 5.4 # 60 % of the roof's peak, until the grid operator can control the plant
    meter: {driver: sunspec, host: 127.0.0.1, port: 1502, unit: 200}
    # A hybrid inverter, so it has the battery's address. With curtail, Ballast keeps the export limit through it.
    pv: {driver: sunspec, host: 127.0.0.1, port: 1502, unit: 1, curtail: true}
    battery:
      driver: sunspec
      host: 127.0.0.1 # your inverter's address
      port: 1502 # usually 502
      unit: 1
      capacity_kwh: 10
      charge_kw: 5
      replacement_cost: 3000
      # Grid energy that is exported again can cost the feed-in rate. Ask the grid operator which of these you need.
      may_export: false
      # may_charge_from_grid: false
