"""A small python-can charger at E5 on a 50 V battery, with one fault.

    faulty_charger.py PORT short-timeout|ignores-control
"""
import struct
import sys
import time

import can

port, fault = int(sys.argv[1]), sys.argv[2]
timeout = 2 if fault == "short-timeout" else 5
bus = can.Bus(interface="socketcand", host="127.0.0.1", port=port, channel="can0")
heard = next_status = time.monotonic()
deciamps = 0

while True:
    message = bus.recv(max(0, next_status - time.monotonic()))
    now = time.monotonic()
    if message and message.arbitration_id == 0x1806E5F4:
        decivolts, wanted, control = struct.unpack_from(">HHB", message.data)
        deciamps = wanted if decivolts > 500 and (control == 0 or fault == "ignores-control") else 0
        heard = now
    if now >= next_status:
        next_status += 1
        timed_out = now - heard >= timeout
        status = struct.pack(">HHB3x", 500, 0 if timed_out else deciamps, 0x10 if timed_out else 0)
        bus.send(can.Message(arbitration_id=0x18FF50E5, data=status))
