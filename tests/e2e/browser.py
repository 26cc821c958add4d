"""Drives headless Chromium through its DevTools pipe, so that keys and clicks are real ones and no port is opened."""

import base64
import json
import os
import shutil
import subprocess
import time
from pathlib import Path

import pytest


def chromium():
    return shutil.which("chromium") or pytest.skip("Chromium is not installed, and conda-forge does not have it")


class Browser:
    def __init__(self, folder):
        self.problems, self.requests, self.count, self.buffer, self.session = [], [], 0, b"", None
        self.process = subprocess.Popen(
            ["bash", "-c", 'exec "$@" 3<&0 4>&1 >/dev/null </dev/null', "-", chromium(), "--headless",
             "--disable-gpu",
             "--disable-quic", "--no-first-run", "--disable-background-networking", "--disable-component-update",
             "--disable-sync", f"--user-data-dir={folder}", "--remote-debugging-pipe",
             *["--no-sandbox"] * (os.geteuid() == 0)],
            stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, bufsize=0)
        target = self.call("Target.createTarget", url="about:blank")["targetId"]
        self.session = self.call("Target.attachToTarget", targetId=target, flatten=True)["sessionId"]
        for domain in ("Runtime", "Network", "Log", "Page"):
            self.call(f"{domain}.enable")

    def close(self):
        self.process.terminate()
        self.process.communicate()

    def call(self, method, **parameters):
        self.count += 1
        message = {"id": self.count, "method": method, "params": parameters,
                   **({"sessionId": self.session} if self.session else {})}
        self.process.stdin.write(json.dumps(message).encode() + b"\0")
        while True:
            while b"\0" not in self.buffer:
                chunk = self.process.stdout.read(1 << 20)
                assert chunk, "Chromium has ended"
                self.buffer += chunk
            text, self.buffer = self.buffer.split(b"\0", 1)
            answer = json.loads(text)
            if answer.get("method") in ("Runtime.exceptionThrown", "Log.entryAdded", "Page.javascriptDialogOpening"):
                self.problems.append(answer["params"])
            elif answer.get("method") == "Network.requestWillBeSent":
                self.requests.append(answer["params"]["request"]["url"])
            elif answer.get("id") == self.count:
                assert "error" not in answer, answer
                return answer["result"]

    def value(self, expression):
        answer = self.call("Runtime.evaluate", expression=expression, returnByValue=True, awaitPromise=True)
        assert "exceptionDetails" not in answer, answer
        return answer["result"].get("value")

    def settle(self):
        self.value("new Promise(done => setTimeout(() => requestAnimationFrame(done), 400))")

    def open(self, address, width=1280, height=800):
        self.call("Emulation.setDeviceMetricsOverride", width=width, height=height, deviceScaleFactor=1,
                  mobile=width < 500)
        for url in ("about:blank", address):
            self.call("Page.navigate", url=url)
        while self.value("document.readyState") != "complete":
            time.sleep(0.05)
        self.settle()

    def press(self, key):
        code = {"Tab": 9, "Enter": 13, "ArrowLeft": 37, "ArrowDown": 40}[key]
        for kind in ("keyDown", "keyUp"):
            self.call("Input.dispatchKeyEvent", type=kind, key=key, windowsVirtualKeyCode=code,
                      text="\r" * (key == "Enter"))
        self.settle()

    def click(self, x, y):
        for kind in ("mousePressed", "mouseReleased"):
            self.call("Input.dispatchMouseEvent", type=kind, x=x, y=y, button="left", clickCount=1)
        self.settle()

    def photograph(self, path):
        Path(path).write_bytes(base64.b64decode(self.call("Page.captureScreenshot")["data"]))

    def find(self, text):
        """Types into the search, and takes the first hit."""
        self.value("document.getElementById('search').focus()")
        self.call("Input.insertText", text=text)
        self.press("Enter")

    def click_on(self, node):
        box = self.value(f"({node}).getBoundingClientRect().toJSON()")
        self.click(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)

    def sees(self, node):
        """Whether its top is on the screen, and nothing covers it."""
        return self.value(f"(node => (box => node.contains(document.elementFromPoint(box.x + 3, box.y + 3)))"
                          f"(node.getBoundingClientRect()))({node})")
