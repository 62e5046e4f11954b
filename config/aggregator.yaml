# An aggregator: it plans and bids for the gateways that name its fleet. Run it with 'ballast aggregate --config FILE'.
# docs/fleet.md explains the keys.

fleet:
  id: evora
  timezone: Europe/Lisbon
  grid: {import_limit_kw: 100, export_limit_kw: 100}

mqtt:
  url: tcp://127.0.0.1:1883
  commands: true
  # With config/mosquitto/fleet.conf:
  # url: ssl://broker.example.org:8883
  # ca_file: ca.pem
  # certificate_file: aggregator.evora.pem
  # key_file: aggregator.evora.key

prices: {source: omie, zone: PT}

# The auction closes at noon, Central European time.
planning: {at: "10:00", settlement: committed}

web: {port: 8471}
