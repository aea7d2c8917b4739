"""A python-can node: sends each ID#DATA line of standard input, and prints each frame that it hears.

    node.py socketcand PORT
    node.py slcan DEVICE
"""
import sys
import threading

import can


def open_bus(interface, where):
    if interface == "slcan":
        return can.Bus(interface=interface, channel=where, sleep_after_open=0)
    return can.Bus(interface=interface, host="127.0.0.1", port=int(where), channel="can0")


def say(line):
    sys.stdout.write(line + "\n")


def listen(bus):
    for message in bus:
        # python-can's socketcand client calls every id extended, so the width follows the value.
        width = 8 if message.arbitration_id > 0x7FF else 3
        say(f"{message.arbitration_id:0{width}X}#{message.data.hex().upper()}")


def main():
    bus = open_bus(*sys.argv[1:])
    threading.Thread(target=listen, args=[bus], daemon=True).start()
    say("ready")
    for line in sys.stdin:
        identifier, data = line.strip().split("#")
        bus.send(can.Message(arbitration_id=int(identifier, 16), is_extended_id=len(identifier) == 8, data=bytes.fromhex(data)))
        say("sent")


main()
