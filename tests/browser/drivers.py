"""Drives the built pages and Firefox."""

import json
import os
import shutil
import socket
import subprocess
import time
from contextlib import contextmanager
from pathlib import Path

from axe_playwright_python.base import AXE_SCRIPT

PHONE = {"viewport": {"width": 390, "height": 800}, "has_touch": True}
WIDE = {"width": 1280, "height": 720}
ENTER, LEFT, RIGHT = "\ue007", "\ue012", "\ue014"  # WebDriver's codes
_FIREFOX_SETTINGS = {
    "marionette.port": 0,  # any free one, which it writes into the profile
    "app.normandy.enabled": False,
    "app.update.disabledForTesting": True,
    "browser.region.network.url": "",
    "browser.safebrowsing.malware.enabled": False,
    "browser.safebrowsing.phishing.enabled": False,
    "datareporting.healthreport.uploadEnabled": False,
    "datareporting.policy.dataSubmissionEnabled": False,
    "dom.push.connection.enabled": False,
    "extensions.update.enabled": False,
    "media.gmp-manager.updateEnabled": False,
    "network.captive-portal-service.enabled": False,
    "network.connectivity-service.enabled": False,
    "network.dns.disabled": True,
    "network.proxy.type": 0,
    "network.trr.mode": 5,
    "services.settings.server": "data:,#remote-settings-dummy/v1",
    "toolkit.telemetry.unified": False,
}


def unfold(page):
    page.evaluate(
        "document.querySelectorAll('article details').forEach(d => d.open = true)"
    )


def blank_formulas(page):
    """Leave only each formula's space. Their markup is most of a page's elements."""
    page.evaluate(
        """[...document.querySelectorAll('mjx-container > mjx-math')]
        .map(math => [math, math.getBoundingClientRect()])
        .forEach(([math, {width, height}]) => {
            Object.assign(math.style, {width: `${width}px`, height: `${height}px`});
            math.replaceChildren();
            math.parentElement.replaceChildren(math);
        })"""
    )


def set_theme(page, theme):
    page.evaluate(
        "theme => Object.assign(document.documentElement.dataset, "
        "{theme, mode: theme})",
        theme,
    )


def enter(box, typed):
    """Type into an answer box. Returns its state and its words."""
    field = box.query_selector("input")
    field.fill(typed)
    field.press("Enter")
    status = box.query_selector("[role=status]")
    return box.get_attribute("data-state"), status.inner_text()


def _script(name):
    return Path(__file__).with_name(name).read_text(encoding="utf-8")


def figure_faults(page):
    """What is wrong with the figures, at the page's present size."""
    phone = page.viewport_size == PHONE["viewport"]
    return page.evaluate(_script("figure_faults.js"), {"phone": phone})


def find_firefox():
    return shutil.which("firefox-esr") or shutil.which("firefox")


class Marionette:
    """The little that we need of Firefox's own protocol.

    Playwright asks for commands that firefox-esr lacks, and marionette-driver would
    downgrade IPython.
    """

    def __init__(self, stream):
        self._stream = stream
        self._receive()  # its greeting
        self._send("NewSession")

    def _receive(self):
        length = b""
        while (byte := self._stream.read(1)) != b":":
            if not byte:
                raise RuntimeError("Firefox closed the connection.")
            length += byte
        return json.loads(self._stream.read(int(length)))

    def _send(self, command, **parameters):
        message = json.dumps([0, 0, f"WebDriver:{command}", parameters]).encode()
        self._stream.write(b"%d:%s" % (len(message), message))
        self._stream.flush()
        _, _, error, result = self._receive()
        if error:
            raise RuntimeError(f"{command}: {error['message']}")
        return result

    def _run(self, script, *arguments):
        reply = self._send("ExecuteScript", script=script, args=arguments)
        return reply["value"]

    def open(self, path):
        """Load a page, unfold it, and wait for its formulas and figures."""
        assert path.exists(), "Build the book first: python tasks.py book"
        self._send("Navigate", url=path.as_uri())
        self._run(
            """return (async () => {
                for (const fold of document.querySelectorAll('article details'))
                    fold.open = true;
                document.documentElement.style.scrollBehavior = 'auto';
                await window.MathJax?.startup?.promise;
                const waiting = '.cn-figure:has(input):not([data-ready])';
                while (document.querySelector(waiting))
                    await new Promise(resolve => setTimeout(resolve, 50));
            })()"""
        )

    def all(self, selector):
        return self._send("FindElements", using="css selector", value=selector)

    def read(self, element, attribute):
        return self._run(f"return arguments[0].{attribute}", element)

    def type(self, element, keys):
        """Press real keys: ElementSendKeys would set a slider's value instead."""
        self.read(element, "focus()")
        presses = [
            {"type": way, "value": key} for key in keys for way in ("keyDown", "keyUp")
        ]
        keyboard = {"type": "key", "id": "keyboard", "actions": presses}
        self._send("PerformActions", actions=[keyboard])

    def click(self, element):
        self.read(element, "scrollIntoView({block: 'center'})")
        self._send("ElementClick", id=next(iter(element.values())))


@contextmanager
def firefox(path, profile: Path):
    """Run a headless Firefox with a new profile and no network."""
    (profile / "user.js").write_text(
        "".join(
            f'user_pref("{name}", {json.dumps(value)});\n'
            for name, value in _FIREFOX_SETTINGS.items()
        )
    )
    log, port = profile / "firefox.log", profile / "MarionetteActivePort"
    private = {"HOME": str(profile), "MOZ_DISABLE_NONLOCAL_CONNECTIONS": "1"}
    with log.open("w") as output:
        process = subprocess.Popen(
            [path, "--headless", "--marionette", "--no-remote", "--profile", profile],
            env=os.environ | private,
            stdout=output,
            stderr=output,
        )
    try:
        deadline = time.monotonic() + 90
        while not (port.exists() and port.read_text().strip()):
            if process.poll() is not None or time.monotonic() > deadline:
                raise RuntimeError(f"Firefox did not start:\n{log.read_text()}")
            time.sleep(0.2)
        address = "127.0.0.1", int(port.read_text())
        with (
            socket.create_connection(address, timeout=120) as connection,
            connection.makefile("rwb") as stream,
        ):
            yield Marionette(stream)
    finally:
        process.terminate()
        process.wait(30)


def serious(page, within="article.bd-article"):
    """What axe-core finds in the article. What surrounds it belongs to the theme."""
    page.evaluate(AXE_SCRIPT)
    return page.evaluate(_script("accessibility_faults.js"), within)
