"""A python-can host: sends each frame, and prints the given count of frames that come back.

    poll_bms.py PORT ID#DATA=COUNT...
"""
import sys

import can

bus = can.Bus(interface="socketcand", host="127.0.0.1", port=int(sys.argv[1]), channel="can0")
for exchange in sys.argv[2:]:
    identifier, data, count = exchange.replace("=", "#").split("#")
    bus.send(can.Message(arbitration_id=int(identifier, 16), data=bytes.fromhex(data)))
    for _ in range(int(count)):
        reply = bus.recv(60)
        print(f"{reply.arbitration_id:08X}#{reply.data.hex().upper()}")
