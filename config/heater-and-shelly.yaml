# yaml-language-server: $schema=site.schema.json
#
# A Portuguese home without a battery: two fixed rates (bi-horario), a water heater on a Tasmota relay, and a Shelly EM
# with one clamp on the grid and one on the panels. The amounts are examples from 2026.
# 'ballast simulate --config FILE' plays the devices.

site: {id: shelly, timezone: Europe/Lisbon, latitude: 38.57, longitude: -7.91}

mqtt: {url: "tcp://127.0.0.1:1883", commands: true}

tariff:
  currency: EUR
  buy:
    price: 0.245
    periods:
      - {from: "22:00", to: "08:00", price: 0.135}
  sell: 0.04
  netting_minutes: 15

homes:
  - id: h01
    pv_kwp: 2
    fuse_kw: 6.9 # the contracted power
    meter: {driver: shelly-em, topic: shellies/shellyem-B9E4A1, channel: 0}
    pv: {driver: shelly-em, topic: shellies/shellyem-B9E4A1, channel: 1}
    water_heater: {driver: tasmota, topic: h01-tank, litres: 150, power_kw: 1.5, min_c: 45, max_c: 70, thermostat_c: 70}
