# yaml-language-server: $schema=site.schema.json
#
# A German home with a GoodWe ET hybrid and a dynamic contract. The amounts are examples from 2026.
# 'ballast simulate --config FILE' plays the inverter at the address below. config/germany.yaml has more on the tariff.

site: {id: goodwe, timezone: Europe/Berlin, latitude: 48.4, longitude: 10.0}

mqtt: {url: "tcp://127.0.0.1:1883", commands: true} # optional here: it carries telemetry and commands

prices: {source: energy-charts, zone: DE-LU}

tariff:
  currency: EUR
  buy: {add: 0.1766, vat_percent: 19}
  # With Tibber, take the prices from its app instead:
  # buy: {prices: {source: tibber, token: {env: TIBBER_TOKEN}}}
  sell: {price: 0.0778, at_negative_spot: 0}

homes:
  - id: h01
    pv_kwp: 8
    # The hybrid is meter, PV inverter and battery, so all three have its address. Its port is usually 502.
    meter: {driver: goodwe-et, host: 127.0.0.1, port: 1502}
    pv: {driver: goodwe-et, host: 127.0.0.1, port: 1502}
    battery:
      driver: goodwe-et
      host: 127.0.0.1
      port: 1502
      capacity_kwh: 9.6
      charge_kw: 5
      replacement_cost: 2900
      may_export: false
