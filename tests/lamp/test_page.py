"""The page, in Chromium at a phone's size. Set LAMP_PICTURES to a folder to keep screenshots."""

import base64
import contextlib
import json
import os
import shutil
import subprocess
from pathlib import Path
from time import sleep  # the real one, as the board replaces `time.sleep`

import pytest

CHROMIUM = shutil.which("chromium")
OPTIONS = (
    "--headless --no-sandbox --disable-gpu --disable-background-networking --no-first-run"
    " --no-proxy-server --disable-component-update --disable-features=MediaRouter"
    " --user-data-dir=profile --remote-debugging-pipe"
)
NO_NAMES = "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"


class Browser:
    """Speaks the DevTools protocol, which Chromium has on descriptors 3 and 4."""

    def __init__(self):
        command = ["sh", "-c", 'exec "$@" 3<&0 4>&1 >/dev/null 2>&1', "sh", "timeout", "120"]
        command += [CHROMIUM, NO_NAMES, *OPTIONS.split()]
        self._process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        self._session = {}
        target = self.ask("Target.createTarget", url="about:blank")
        self._session = self.ask("Target.attachToTarget", flatten=True, **target)

    def ask(self, method, **params):
        message = {"id": 1, "method": method, "params": params} | self._session
        self._process.stdin.write(json.dumps(message).encode() + b"\0")
        self._process.stdin.flush()
        while True:
            line = b"".join(iter(lambda: self._process.stdout.read(1) or b"\0", b"\0"))
            if "id" in (reply := json.loads(line)):
                return reply["result"]

    def until(self, script):
        for _ in range(300):
            if self.ask("Runtime.evaluate", expression=script)["result"].get("value"):
                return
            sleep(0.1)
        pytest.fail(script)

    def press(self, key, text=""):
        codes = {"Tab": 9, "Enter": 13, "End": 35}
        for kind in ("keyDown", "keyUp"):
            options = {"key": key, "text": text, "windowsVirtualKeyCode": codes[key]}
            self.ask("Input.dispatchKeyEvent", type=kind, **options)

    def picture(self, scheme, name=None):
        if folder := os.environ.get("LAMP_PICTURES"):
            feature = {"name": "prefers-color-scheme", "value": scheme}
            self.ask("Emulation.setEmulatedMedia", features=[feature])
            data = base64.b64decode(self.ask("Page.captureScreenshot")["data"])
            Path(folder, f"{name or scheme}.png").write_bytes(data)

    def close(self):
        self._process.terminate()
        self._process.communicate()


@pytest.mark.skipif(not CHROMIUM, reason="install Debian's chromium")
def test_the_page(rig):
    light, name = rig.lamp, "<img src=x> & Tea"

    def by_keyboard():
        browser.ask("Emulation.setDeviceMetricsOverride", **phone)
        browser.ask("Page.navigate", url=f"http://127.0.0.1:{rig.port}")
        browser.until("heading.textContent == 'Desk <b>'")
        browser.press("Tab")
        browser.press("Enter", "\r")
        browser.until("power.textContent == 'Off'")
        browser.press("Tab")
        browser.press("End")
        browser.until("power.textContent == 'On'")

    def follows_and_saves():
        browser.until("fx.selectedOptions[0].text == 'Aurora' && $('k-zoom').value == 3")
        browser.until("$('k-zoom').focus() || true")
        browser.press("End")
        browser.until("$('title').focus() || true")
        browser.ask("Input.insertText", text=name)
        browser.press("Enter", "\r")
        browser.until(f"p2.textContent == '{name}' && p2.ariaPressed == 'true'")
        browser.until("document.documentElement.scrollWidth <= 390")
        browser.picture("light")
        browser.picture("dark")

    phone = {"width": 390, "height": 844, "deviceScaleFactor": 1, "mobile": True}
    with contextlib.closing(Browser()) as browser:
        light.brightness = 0.2
        rig.during(by_keyboard)
        assert (light.on, light.brightness) == (True, 1)
        light.save_preset(1, "Reading")
        light.set(effect="aurora", knobs={"zoom": 3}, brightness=0.6)
        rig.during(follows_and_saves)
        assert (light.knobs, light.presets[2]) == ({"zoom": 6}, name)
        rig.server.deinit()
        browser.until("!note.hidden && note.textContent.includes('out of reach')")
        browser.picture("light", "lost")
