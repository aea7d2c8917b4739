"""Decodes seeded random frames of every message in a DBC with canmatrix.

    dbc_decode.py DBC

Each line is JSON: the frame as ID#DATA, and its signals' values.
"""
import json
import logging
import random
import sys

logging.disable(logging.WARNING)
import canmatrix.formats  # noqa: E402, after its warnings about unused formats are silenced

chance = random.Random(7)
matrix = canmatrix.formats.loadp_flat(sys.argv[1])
for frame in matrix.frames:
    selector = next((signal for signal in frame.signals if signal.is_multiplexer), None)
    choices = sorted({signal.mux_val for signal in frame.signals if signal.mux_val is not None})
    for _ in range(max(5, 2000 // len(matrix.frames))):
        data = bytearray(chance.randbytes(8))
        if selector:
            data[selector.get_startbit() // 8] = chance.choice(choices)
        values = {name: float(value.phys_value) for name, value in frame.decode(data[:frame.size]).items()}
        print(json.dumps({"frame": f"{frame.arbitration_id.id:08X}#{data.hex()}", "signals": values}))
