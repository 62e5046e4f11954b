site:
  id: pair
  timezone: Europe/Berlin
  latitude: 52
  longitude: 13
  grid: {import_fee: {standard: 0, periods: [{days: [sat, sun], from: "17:00", to: "19:00", fee: 0.05}]}}
profiles_dir: profiles
mqtt: {commands: true, home_assistant: true}
planning: {budget: {price: 6, net_load: 0.2, hot_water: 0.2}}
homes:
  - id: a
    pv_kwp: 2
    meter: {driver: sunspec, host: 127.0.0.1, unit: 200}
    battery: {driver: acme, host: 127.0.0.1, allow_unconfirmed: true, capacity_kwh: 5, charge_kw: 3}
  - id: b
    water_heater: {driver: tasmota, topic: b-tank, litres: 200, power_kw: 2, min_c: 45, max_c: 70}
