# yaml-language-server: $schema=site.schema.json
#
# A British home that buys on Agile Octopus and sells on Agile Outgoing. Home Assistant reads its meter and
# commands its battery; docs/devices.md has the automation. 'ballast simulate --config FILE' plays both.

site: {id: agile, timezone: Europe/London, latitude: 51.5, longitude: -0.1}

mqtt: {url: "tcp://127.0.0.1:1883", commands: true}

tariff:
  currency: GBP
  # Product and region are in your tariff code: E-1R-AGILE-24-10-01-C. The prices already hold VAT.
  buy:
    prices: {source: octopus, product: AGILE-24-10-01, region: C}
  sell:
    prices: {source: octopus, product: AGILE-OUTGOING-19-05-13, region: C}

homes:
  - id: h01
    pv_kwp: 4
    fuse_kw: 18.4
    meter: {driver: mqtt, topic: home/energy, field: grid_w}
    pv: {driver: mqtt, topic: home/energy, field: pv_w}
    battery:
      driver: mqtt
      soc_topic: home/energy
      soc_field: soc
      power_field: battery_w
      command_topic: home/battery/window
      modes: [hold, charge, discharge]
      capacity_kwh: 9.5
      charge_kw: 3.6
      replacement_cost: 2800
