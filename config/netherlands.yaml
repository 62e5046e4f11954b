# yaml-language-server: $schema=site.schema.json
#
# The Netherlands: a dynamic contract, before and after netting (salderen) ends on 1 January 2027.
# The amounts are examples from 2026. Replace them with your contract's, and compare with 'ballast check --config FILE'.
# The devices are those that 'ballast simulate --config FILE' plays. docs/tariffs.md explains the keys.

site: {timezone: Europe/Amsterdam, latitude: 52.1, longitude: 5.1}

prices: {source: energy-charts, zone: NL}

tariff:
  currency: EUR
  buy:
    add: 0.1116 # a margin of 0.02 and the energy tax of 0.0916; the tax changes each January
    vat_percent: 21
  sell:
    spot: 1 # from 2027 on, the bare day-ahead price; put a charge for feeding in as a negative add
    periods:
      # Until then export earns the tax and VAT back. If you export more than you import in a year, leave this out.
      - {until: "2026-12-31", add: 0.0916, vat_percent: 21}

homes:
  - id: h01
    pv_kwp: 5
    fuse_kw: 17.25 # three phases of 25 A
    meter: {driver: sunspec, host: 127.0.0.1, port: 1502, unit: 200}
    battery:
      driver: sunspec
      host: 127.0.0.1 # your inverter's address
      port: 1502 # usually 502
      unit: 1
      capacity_kwh: 10
      charge_kw: 5
      replacement_cost: 3000
