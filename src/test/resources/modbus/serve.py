"""Serves registers with pymodbus: serve.py REGISTERS tcp PORT, or serve.py REGISTERS rtu DEVICE.

Each line of REGISTERS is "unit table address word", where table is hr or ir. Any other address is refused.
"""
import asyncio
import sys
from collections import defaultdict

from pymodbus.datastore import ModbusServerContext, ModbusSlaveContext, ModbusSparseDataBlock
from pymodbus.server.async_io import ModbusSerialServer, ModbusTcpServer
from pymodbus.transaction import ModbusRtuFramer


def load(path):
    units = defaultdict(lambda: {"hr": {}, "ir": {}})
    with open(path, encoding="ascii") as lines:
        for unit, table, address, word in map(str.split, lines):
            units[int(unit)][table][int(address)] = int(word)
    slaves = {
        unit: ModbusSlaveContext(zero_mode=True, **{name: ModbusSparseDataBlock(words) for name, words in tables.items()})
        for unit, tables in units.items()
    }
    return ModbusServerContext(slaves=slaves, single=False)


async def serve(path, kind, where):
    if kind == "tcp":
        server = ModbusTcpServer(load(path), address=("127.0.0.1", int(where)))
        serving = asyncio.create_task(server.serve_forever())
        await asyncio.wait([serving, server.serving], return_when=asyncio.FIRST_COMPLETED)
        if serving.done():
            serving.result()
    else:
        server = ModbusSerialServer(load(path), framer=ModbusRtuFramer, port=where, baudrate=9600)
        await server.start()
    print("ready", flush=True)
    await asyncio.Event().wait()


asyncio.run(serve(*sys.argv[1:]))
