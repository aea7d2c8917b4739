"""Tests a BMS against the bench: python-can plays the BMS, and the HTTP API breaks the charger.

    CHARGER_BINARY=out/charger pytest examples/test_bench.py
"""
import json
import os
import re
import subprocess
import urllib.request

import can
import pytest

REQUEST = can.Message(arbitration_id=0x1806E5F4, data=bytes.fromhex("0C81006400000000"))  # 320.1 V, 10 A
OVER_TEMPERATURE = 0x02


class Bench:
    def __init__(self, charger):
        said = ""
        while "dashboard" not in said or "socketcand" not in said:
            said += next(charger.stderr)
        self.url = re.search(r"http://\S+", said)[0]
        port = int(re.search(r"clients on 127.0.0.1:(\d+)", said)[1])
        self.bus = can.Bus(interface="socketcand", host="127.0.0.1", port=port, channel="can0")

    def api(self, method, path):
        with urllib.request.urlopen(urllib.request.Request(f"{self.url}api/{path}", method=method)) as response:
            return json.loads(response.read() or "null")

    def wait_for_status(self, amps, flags):
        for _ in range(30):
            self.bus.send(REQUEST)  # Here your own BMS would speak.
            status = self.bus.recv(timeout=5)
            if status and (int.from_bytes(status.data[2:4], "big") / 10, status.data[4]) == (amps, flags):
                return
        pytest.fail(f"no status with {amps} A and the flags {flags:#04x}")


@pytest.fixture
def bench():
    command = [os.environ.get("CHARGER_BINARY", "charger"), "run", "--bus", "serve:0", "--http", "0"]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True) as charger:
        try:
            yield Bench(charger)
        finally:
            charger.terminate()


def test_a_hot_charger_stops_and_says_so(bench):
    bench.wait_for_status(amps=10, flags=0)

    bench.api("PUT", "chargers/E5/faults/over-temperature")
    assert bench.api("GET", "chargers/E5")["state"] == "faulted"
    bench.wait_for_status(amps=0, flags=OVER_TEMPERATURE)

    bench.api("DELETE", "chargers/E5/faults/over-temperature")
    bench.wait_for_status(amps=10, flags=0)
