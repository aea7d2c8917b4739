"""python-can's view of captures.

    captures.py read FILE       prints each frame as: seconds since the first, kind, id, data
    captures.py write FILE      writes seeded frames of every kind, in the format of the file's ending
"""
import random
import sys

import can


def read(path):
    first = None
    for message in can.LogReader(path):
        first = message.timestamp if first is None else first
        kind = "error" if message.is_error_frame else "remote" if message.is_remote_frame else "fd" if len(message.data) > 8 or message.is_fd else "data"
        identifier = f"{message.arbitration_id:0{8 if message.is_extended_id or message.arbitration_id > 0x7FF else 3}X}"
        content = "" if kind == "error" else f" {identifier} {'' if kind == 'remote' else message.data.hex().upper()}"
        print(f"{message.timestamp - first:.4f} {kind}{content}")


def write(path):
    chance = random.Random(5)
    # python-can's TRC writer has only data frames, and its CSV has no mark for CAN FD but the length.
    kinds = ["data"] if ".trc" in path else ["data"] * 5 + ["remote", "error", "fd"]
    with can.Logger(path) as log:
        for count in range(5000):
            kind, is_extended = chance.choice(kinds), chance.random() < 0.7
            length = chance.choice([12, 16, 64]) if kind == "fd" else chance.randint(0, 8)
            log.on_message_received(can.Message(
                timestamp=1700000000 + count / 100, channel=0,
                arbitration_id=chance.getrandbits(29 if is_extended else 11), is_extended_id=is_extended,
                is_remote_frame=kind == "remote", is_error_frame=kind == "error", is_fd=kind == "fd",
                dlc=length, data=None if kind == "remote" else chance.randbytes(length)))


{"read": read, "write": write}[sys.argv[1]](sys.argv[2])
