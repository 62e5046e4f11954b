# yaml-language-server: $schema=site.schema.json
#
# The fleet of the Évora demonstrator in Correa-Florez, Michiorri and Kariniotakis, Applied Energy 229 (2018):
# 25 homes with 1.5 kWp of solar panels each, 15 small batteries, one large one, and 15 water heaters.
# The counts and ratings are the paper's. Which home has what, and every address, are made up.
#
# All devices are on this machine. Leave out --broker if a broker already listens on its port 1883:
#
#   ballast simulate --config config/demonstrator.yaml --broker
#   ballast run --config config/demonstrator.yaml

site:
  id: evora
  timezone: Europe/Lisbon
  latitude: 38.57
  longitude: -7.91
  grid: {import_limit_kw: 100, export_limit_kw: 100} # the one connection that all homes share

data_dir: data/demonstrator
mqtt: {url: "tcp://127.0.0.1:1883"}

# Without this, every plan rests on estimated prices, and says so.
# prices: {source: omie, zone: PT}

planning:
  at: "23:00"
  step_minutes: 60
  budget: auto # or fixed: {price: 12, net_load: 0.5, hot_water: 0.5}
  settlement: committed # an aggregator is bound by its day-ahead bid

homes:
  # A battery alone. It and the meter are two units of one inverter.
  - id: h01
    pv_kwp: 1.5
    meter: {driver: sunspec, host: 127.0.0.1, port: 15001, unit: 200}
    battery: {driver: sunspec, host: 127.0.0.1, port: 15001, unit: 1, capacity_kwh: 3.3, charge_kw: 3, discharge_kw: 3}
  - id: h02
    pv_kwp: 1.5
    meter: {driver: sunspec, host: 127.0.0.1, port: 15002, unit: 200}
    battery: {driver: sunspec, host: 127.0.0.1, port: 15002, unit: 1, capacity_kwh: 3.3, charge_kw: 3, discharge_kw: 3}
  - id: h03
    pv_kwp: 1.5
    meter: {driver: sunspec, host: 127.0.0.1, port: 15003, unit: 200}
    battery: {driver: sunspec, host: 127.0.0.1, port: 15003, unit: 1, capacity_kwh: 3.3, charge_kw: 3, discharge_kw: 3}
  - id: h04
    pv_kwp: 1.5
    meter: {driver: sunspec, host: 127.0.0.1, port: 15004, unit: 200}
    battery: {driver: sunspec, host: 127.0.0.1, port: 15004, unit: 1, capacity_kwh: 3.3, charge_kw: 3, discharge_kw: 3}
  - id: h05
    pv_kwp: 1.5
    meter: {driver: sunspec, host: 127.0.0.1, port: 15005, unit: 200}
    battery: {driver: sunspec, host: 127.0.0.1, port: 15005, unit: 1, capacity_kwh: 3.3, charge_kw: 3, discharge_kw: 3}
  - id: h06
    pv_kwp: 1.5
    meter: {driver: sunspec, host: 127.0.0.1, port: 15006, unit: 200}
    battery: {driver: sunspec, host: 127.0.0.1, port: 15006, unit: 1, capacity_kwh: 3.3, charge_kw: 3, discharge_kw: 3}
  - id: h07
    pv_kwp: 1.5
    meter: {driver: sunspec, host: 127.0.0.1, port: 15007, unit: 200}
    battery: {driver: sunspec, host: 127.0.0.1, port: 15007, unit: 1, capacity_kwh: 3.3, charge_kw: 3, discharge_kw: 3}
  - id: h08
    pv_kwp: 1.5
    meter: {driver: sunspec, host: 127.0.0.1, port: 15008, unit: 200}
    battery: {driver: sunspec, host: 127.0.0.1, port: 15008, unit: 1, capacity_kwh: 3.3, charge_kw: 3, discharge_kw: 3}
  - id: h09
    pv_kwp: 1.5
    meter: {driver: sunspec, host: 127.0.0.1, port: 15009, unit: 200}
    battery: {driver: sunspec, host: 127.0.0.1, port: 15009, unit: 1, capacity_kwh: 3.3, charge_kw: 3, discharge_kw: 3}
  - id: h10
    pv_kwp: 1.5
    meter: {driver: sunspec, host: 127.0.0.1, port: 15010, unit: 200}
    battery: {driver: sunspec, host: 127.0.0.1, port: 15010, unit: 1, capacity_kwh: 3.3, charge_kw: 3, discharge_kw: 3}

  # Both a battery and a heater. 100 litres between 45 and 70 °C hold about the paper's 3 kWh.
  - id: h11
    pv_kwp: 1.5
    meter: {driver: sunspec, host: 127.0.0.1, port: 15011, unit: 200}
    battery: {driver: sunspec, host: 127.0.0.1, port: 15011, unit: 1, capacity_kwh: 3.3, charge_kw: 3, discharge_kw: 3}
    water_heater: {driver: tasmota, topic: h11-tank, litres: 100, power_kw: 1.5, min_c: 45, max_c: 70}
  - id: h12
    pv_kwp: 1.5
    meter: {driver: sunspec, host: 127.0.0.1, port: 15012, unit: 200}
    battery: {driver: sunspec, host: 127.0.0.1, port: 15012, unit: 1, capacity_kwh: 3.3, charge_kw: 3, discharge_kw: 3}
    water_heater: {driver: coap, url: "coap://127.0.0.1:15012", litres: 100, power_kw: 1.5, min_c: 45, max_c: 70}
  - id: h13
    pv_kwp: 1.5
    meter: {driver: sunspec, host: 127.0.0.1, port: 15013, unit: 200}
    battery: {driver: sunspec, host: 127.0.0.1, port: 15013, unit: 1, capacity_kwh: 3.3, charge_kw: 3, discharge_kw: 3}
    water_heater: {driver: tasmota, topic: h13-tank, litres: 100, power_kw: 1.5, min_c: 45, max_c: 70}
  - id: h14
    pv_kwp: 1.5
    meter: {driver: sunspec, host: 127.0.0.1, port: 15014, unit: 200}
    battery: {driver: sunspec, host: 127.0.0.1, port: 15014, unit: 1, capacity_kwh: 3.3, charge_kw: 3, discharge_kw: 3}
    water_heater: {driver: coap, url: "coap://127.0.0.1:15014", litres: 100, power_kw: 1.5, min_c: 45, max_c: 70}
  - id: h15
    pv_kwp: 1.5
    meter: {driver: sunspec, host: 127.0.0.1, port: 15015, unit: 200}
    battery: {driver: sunspec, host: 127.0.0.1, port: 15015, unit: 1, capacity_kwh: 3.3, charge_kw: 3, discharge_kw: 3}
    water_heater: {driver: tasmota, topic: h15-tank, litres: 100, power_kw: 1.5, min_c: 45, max_c: 70}

  # The large battery.
  - id: h16
    pv_kwp: 1.5
    meter: {driver: sunspec, host: 127.0.0.1, port: 15016, unit: 200}
    battery: {driver: sunspec, host: 127.0.0.1, port: 15016, unit: 1, capacity_kwh: 20, charge_kw: 10, discharge_kw: 10}
    water_heater: {driver: coap, url: "coap://127.0.0.1:15016", litres: 100, power_kw: 1.5, min_c: 45, max_c: 70}

  # A heater alone.
  - id: h17
    pv_kwp: 1.5
    meter: {driver: sunspec, host: 127.0.0.1, port: 15017, unit: 200}
    water_heater: {driver: tasmota, topic: h17-tank, litres: 100, power_kw: 1.5, min_c: 45, max_c: 70}
  - id: h18
    pv_kwp: 1.5
    meter: {driver: sunspec, host: 127.0.0.1, port: 15018, unit: 200}
    water_heater: {driver: coap, url: "coap://127.0.0.1:15018", litres: 100, power_kw: 1.5, min_c: 45, max_c: 70}
  - id: h19
    pv_kwp: 1.5
    meter: {driver: sunspec, host: 127.0.0.1, port: 15019, unit: 200}
    water_heater: {driver: tasmota, topic: h19-tank, litres: 100, power_kw: 1.5, min_c: 45, max_c: 70}
  - id: h20
    pv_kwp: 1.5
    meter: {driver: sunspec, host: 127.0.0.1, port: 15020, unit: 200}
    water_heater: {driver: coap, url: "coap://127.0.0.1:15020", litres: 100, power_kw: 1.5, min_c: 45, max_c: 70}
  - id: h21
    pv_kwp: 1.5
    meter: {driver: sunspec, host: 127.0.0.1, port: 15021, unit: 200}
    water_heater: {driver: tasmota, topic: h21-tank, litres: 100, power_kw: 1.5, min_c: 45, max_c: 70}
  - id: h22
    pv_kwp: 1.5
    meter: {driver: sunspec, host: 127.0.0.1, port: 15022, unit: 200}
    water_heater: {driver: coap, url: "coap://127.0.0.1:15022", litres: 100, power_kw: 1.5, min_c: 45, max_c: 70}
  - id: h23
    pv_kwp: 1.5
    meter: {driver: sunspec, host: 127.0.0.1, port: 15023, unit: 200}
    water_heater: {driver: tasmota, topic: h23-tank, litres: 100, power_kw: 1.5, min_c: 45, max_c: 70}
  - id: h24
    pv_kwp: 1.5
    meter: {driver: sunspec, host: 127.0.0.1, port: 15024, unit: 200}
    water_heater: {driver: coap, url: "coap://127.0.0.1:15024", litres: 100, power_kw: 1.5, min_c: 45, max_c: 70}
  - id: h25
    pv_kwp: 1.5
    meter: {driver: sunspec, host: 127.0.0.1, port: 15025, unit: 200}
    water_heater: {driver: tasmota, topic: h25-tank, litres: 100, power_kw: 1.5, min_c: 45, max_c: 70}
