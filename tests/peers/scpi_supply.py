"""A SCPI supply of 60 V and 30 A on loopback, with a 50 V battery of 0.1 ohm as its load, and a watchdog.

    scpi_supply.py [no-watchdog] [siglent] [on]

It prints its port, each command that is no query, and "output on", "output off" or "watchdog tripped".
Lines on standard input make it misbehave: hang, drop, stuck, overshoot, garble, slow, heal.
"""
import socket
import sys
import threading
import time

options = set(sys.argv[1:])
ON, OFF, CHANNEL = ("OUTP CH1,ON", "OUTP CH1,OFF", "CH1:") if "siglent" in options else ("OUTP ON", "OUTP OFF", "")
RANGES = {CHANNEL + "VOLT": 60, CHANNEL + "CURR": 30}


def say(line):
    sys.stdout.write(line + "\n")


class Supply:
    def __init__(self):
        self.limits = dict(RANGES)
        self.is_on = "on" in options
        self.errors = ['-113,"Left from somebody else"']
        self.trouble = None
        self.watchdog = None
        self.is_armed = self.has_tripped = False
        self.last_heard = time.monotonic()
        self.client = None

    def switch(self, is_on):
        if is_on != self.is_on:
            self.is_on = is_on
            say("output on" if is_on else "output off")

    def current(self):
        volts, amps = self.limits.values()
        if self.trouble == "overshoot" and self.is_on:
            return 29
        return max(0, min(amps, (volts - 50) / 0.1)) if self.is_on or self.trouble == "stuck" else 0

    def answer(self, query):
        if self.trouble == "slow":
            time.sleep(0.7)
        if self.trouble == "garble":
            return "9.91E37"
        if query == "SYST:ERR?":
            return self.errors.pop(0) if self.errors else '+0,"No error"'
        return {"*IDN?": "Test,Supply,0,1", "MEAS:VOLT?": f"{50 + 0.1 * self.current():+E}", "MEAS:CURR?": f"{self.current():+E}"}[query]

    def obey(self, command):
        say(command)
        word, _, value = command.partition(" ")
        if word in RANGES and 0 <= float(value) <= RANGES[word]:
            self.limits[word] = float(value)
        elif word in RANGES:
            self.errors.append('-222,"Data out of range"')
        elif command == OFF or (command == ON and not self.has_tripped):
            self.switch(command == ON)
        elif "no-watchdog" in options or not word.startswith("OUTP:PROT"):
            self.errors.append('-113,"Undefined header"')
        elif word == "OUTP:PROT:WDOG:DEL":
            self.watchdog = float(value)
        elif word == "OUTP:PROT:WDOG":
            self.is_armed = value == "ON"
        else:
            self.has_tripped = False

    def serve(self, listener):
        while True:
            self.client, _ = listener.accept()
            try:
                with self.client, self.client.makefile() as lines:
                    for line in map(str.strip, lines):
                        self.last_heard = time.monotonic()
                        if not line.endswith("?"):
                            self.obey(line)
                        elif self.trouble != "hang":
                            self.client.sendall(self.answer(line).encode() + b"\r\n")
            except OSError:
                pass

    def watch(self):
        while True:
            time.sleep(0.05)
            if self.is_armed and not self.has_tripped and time.monotonic() - self.last_heard > self.watchdog:
                self.has_tripped = True
                say("watchdog tripped")
                self.switch(False)


supply = Supply()
server = socket.create_server(("127.0.0.1", 0))
threading.Thread(target=supply.serve, args=[server], daemon=True).start()
threading.Thread(target=supply.watch, daemon=True).start()
say(f"port {server.getsockname()[1]}")
for order in map(str.strip, sys.stdin):
    if order == "drop":
        supply.client.shutdown(socket.SHUT_RDWR)
    else:
        supply.trouble = None if order == "heal" else order
