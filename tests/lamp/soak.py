"""Many requests on desktop MicroPython, over loopback."""

import json
import socket
import tempfile
from pathlib import Path

from compiled import NO_PINS, run_built
from lamp.rig import request

_CODE = """
import gc, socket
class Wlan:
    PM_NONE = STA_IF = 0
    def __init__(self, *_): pass
    def active(self, _): pass
    def isconnected(self): return True
    def ifconfig(self): return ["127.0.0.1"]
    def config(self, *_, **__): return bytes(6)
    WLAN = hostname = lambda _: Wlan()
sys.modules["network"] = Wlan
class Short:  # of heap, so that the lamp frees each effect's code
    collect, threshold, mem_free = gc.collect, gc.threshold, lambda: 60_000
sys.modules["gc"] = Short
from ledchain import lamp, layouts
light = lamp.Lamp(layouts.Canvas(300, 1), path=None)
light.transition = 0
server = lamp.Server(light, PORT, sources=(), address="127.0.0.1")
where = socket.getaddrinfo("127.0.0.1", PORT)[0][-1]
def ask(data):
    client = socket.socket()
    client.connect(where)
    client.send(data)
    while not (server._connections and server._connections[0].is_answered):
        server.poll()
    assert b" 200 " in client.recv(9999)
    client.close()
    while server._connections:
        server.poll()
def heap_after(count):
    for n in range(count):
        ask(READS[n % len(READS)] if n % 10 else CHANGES[n // 10 % len(CHANGES)])
    ask(CHANGES[1])  # the last effect's code stays, so end with the same one
    ask(CHANGES[0])
    light._frame()
    gc.collect()
    return gc.mem_alloc()
heaps = [0] * (BATCHES + 1)
for batch in range(BATCHES + 1):
    heaps[batch] = heap_after(COUNT if batch else 10 * len(CHANGES))
print([after - before for before, after in zip(heaps, heaps[1:])])
"""


def soak(count, batches):
    """The heap's growth in each batch of requests, of which one in ten picks an effect."""
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    reads = [request(path) for path in ("/json", "/json/info", "/presets.json")]
    changes = [request("/json/state", {"seg": {"fx": number}}) for number in range(34)]
    with tempfile.TemporaryDirectory() as folder:
        values = f"PORT, COUNT, BATCHES, READS, CHANGES = {port, count, batches, reads, changes}"
        return json.loads(run_built(NO_PINS + values + _CODE, Path(folder)).splitlines()[-1])
