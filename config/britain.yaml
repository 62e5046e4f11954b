# yaml-language-server: $schema=site.schema.json
#
# Great Britain: five cheap hours at night and a fixed export rate, with a hybrid inverter. Amounts are in pounds.
# The amounts are examples from 2026. Replace them with your contract's, and compare with 'ballast check --config FILE'.
# The devices are those that 'ballast simulate --config FILE' plays. docs/tariffs.md explains the keys.

site: {timezone: Europe/London, latitude: 52.5, longitude: -1.9}

# Fixed prices need no price source.

tariff:
  currency: GBP
  buy:
    price: 0.29 # with VAT, as suppliers quote it
    periods:
      - {from: "00:30", to: "05:30", price: 0.085} # by the clock, in summer and winter
  sell: 0.12

  # For a half-hourly contract, give the supplier's own prices, which already hold VAT:
  # buy: {prices: {source: file, path: import-rates.csv}}
  #
  # or work them out from a file of wholesale prices, which is then named in a top-level 'prices':
  # buy:
  #   spot: 2.2 # differs by region
  #   max: 0.9524 # a cap of one pound, before VAT
  #   vat_percent: 5
  #   periods:
  #     - {from: "16:00", to: "19:00", add: 0.12}

homes:
  - id: h01
    pv_kwp: 5
    fuse_kw: 18.4 # one phase of 80 A
    export_limit_kw: 3.68
    meter: {driver: sunspec, host: 127.0.0.1, port: 1502, unit: 200}
    battery:
      driver: sunspec
      host: 127.0.0.1 # your inverter's address
      port: 1502 # usually 502
      unit: 1
      capacity_kwh: 9.5
      charge_kw: 3.6
      replacement_cost: 2800
      inverter_kw: 3.68 # the panels and the battery share it
      # Export pays more than the night costs, so the battery would sell grid energy. Not every supplier pays for that.
      may_export: false
