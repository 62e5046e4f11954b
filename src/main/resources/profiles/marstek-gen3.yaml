title: Marstek Venus E, generation 3
based_on: marstek
connection: {request_gap_ms: 150}
registers:
  soc: {address: 34002, type: u16, scale: 0.1}
  discharge: {address: 30006, type: i16}
