"""20 clients that ask what the dashboard asks, five times as often, and reconnect; and one that never reads.

    clients.py HTTP_PORT
"""
import http.client
import socket
import sys
import time
from concurrent.futures import FIRST_EXCEPTION, ThreadPoolExecutor, wait

port = int(sys.argv[1])


def poll():
    while True:
        connection = http.client.HTTPConnection("127.0.0.1", port)
        for _ in range(100):
            for path in ["/api/chargers", "/api/frames"]:
                connection.request("GET", path)
                response = connection.getresponse()
                assert response.read() and response.status == 200
            time.sleep(0.05)
        connection.close()


deaf = socket.socket()
deaf.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 1024)
deaf.connect(("127.0.0.1", port))
deaf.sendall(b"GET /api/events HTTP/1.1\r\nHost: localhost\r\n\r\n")
pool = ThreadPoolExecutor(20)
failed, _ = wait([pool.submit(poll) for _ in range(20)], return_when=FIRST_EXCEPTION)
print("a client failed:", repr(failed.pop().exception()), file=sys.stderr, flush=True)
