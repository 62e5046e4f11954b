# yaml-language-server: $schema=site.schema.json
#
# One home with solar panels, a battery and a water heater. Check it with 'ballast check --config FILE'.
# As it stands it talks only to this machine, where 'ballast simulate --broker --config FILE' can play its devices.
# Paths are relative to this file. Every key is described in docs/site-file.md.

site:
  id: home # in MQTT topics: ballast/home/...
  timezone: Europe/Lisbon
  latitude: 38.57
  longitude: -7.91
  grid:
    import_limit_kw: 10.35
    export_limit_kw: 10.35
    import_fee: 0.10 # network charges and taxes on each imported kWh
    # import_fee: # or, by time of day:
    #   standard: 0.04
    #   periods:
    #     - {days: [mon, tue, wed, thu, fri], from: "08:00", to: "22:00", fee: 0.10}

# Plan and report, but write to no device: a good way to spend the first days.
# monitor_only: true

# Choose one. Without prices, every plan rests on an estimate.
# prices: {source: omie, zone: PT}
# prices: {source: energy-charts, zone: DE-LU}
# prices: {source: nordpool, zone: SE3}
# prices: {source: entsoe, zone: FR, token: {file: entsoe-token.txt}}
# prices: {source: file, path: prices.csv}

# For a household's own contract, give a tariff in place of import_fee: see docs/tariffs.md and the examples by country.

# Better forecasts of the sun from Open-Meteo, which is sent the position above. Free for non-commercial use.
# weather: true

# The broker, for telemetry and for heaters on MQTT.
mqtt:
  url: tcp://127.0.0.1:1883
  # username: ballast
  # password: {file: mqtt-password.txt} # or {env: MQTT_PASSWORD}
  # home_assistant: true

# The status page is at http://127.0.0.1:8470/. To open it to your network, behind a password:
# web: {host: 0.0.0.0, password: {file: web-password.txt}}

planning:
  at: "23:00" # when tomorrow is planned
  step_minutes: 60 # 15, 30 or 60

homes:
  - id: h01
    pv_kwp: 4
    fuse_kw: 10.35

    # 'ballast probe HOST:PORT' says what answers at an address, and prints these blocks.
    meter:
      driver: sunspec
      host: 127.0.0.1 # your inverter's address
      port: 1502 # usually 502
      unit: 200

    battery:
      driver: sunspec
      host: 127.0.0.1
      port: 1502
      unit: 1
      capacity_kwh: 10
      charge_kw: 5
      discharge_kw: 5
      min_soc_percent: 10
      replacement_cost: 4000 # a cycle is planned only if it earns more than the wear that it causes

    # A relay only gates the supply. The tank's own thermostat and cut-out must stay in circuit.
    water_heater:
      driver: tasmota # or shelly, zigbee2mqtt, mqtt, coap
      topic: h01-tank
      litres: 200
      power_kw: 2
      min_c: 45 # if the top is below this it heats, whatever the price
      probe_height_percent: 15 # where the probe sits
      comfort: normal # or economy, or high
      max_c: 65 # set the tank's own thermostat to this
      # hygiene: {temperature_c: 60, hold_minutes: 60, every_days: 7} # the default; local rules govern
