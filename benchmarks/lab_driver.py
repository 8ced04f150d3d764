"""Starts JupyterLab and presses its sliders. The browser tests use this too."""

import json
import os
import secrets
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path


@contextmanager
def jupyterlab(folder: Path):
    """Serve a folder on the loopback address. Yields a URL with a {} for a file."""
    token, private = secrets.token_hex(8), folder / ".jupyter"
    environment = {k: v for k, v in os.environ.items() if k != "CONSOLNB_STATIC"}
    for name in ("JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "JUPYTER_RUNTIME_DIR"):
        environment[name] = str(private)
    options = [
        "--no-browser",
        "--allow-root",
        "--ip=127.0.0.1",
        f"--IdentityProvider.token={token}",
        "--LabApp.expose_app_in_browser=True",
        # These three would otherwise reach for the network.
        "--LabApp.news_url=",
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
        "--LabApp.extension_manager=readonly",
    ]
    log = folder / "lab.log"
    with log.open("w") as output:
        server = subprocess.Popen(
            [sys.executable, "-m", "jupyterlab", *options],
            cwd=folder,
            env=environment,
            stdout=output,
            stderr=output,
        )
    try:
        deadline = time.monotonic() + 90
        while not list(private.glob("jpserver-*-open.html")):
            if server.poll() is not None or time.monotonic() > deadline:
                raise RuntimeError(f"JupyterLab did not start:\n{log.read_text()}")
            time.sleep(0.2)
        url = json.loads(next(private.glob("jpserver-*.json")).read_text())["url"]
        yield f"{url}lab/tree/{{}}?token={token}&reset"
    finally:
        server.terminate()
        server.wait(30)


def run_notebook(page, url):
    """Open a notebook and run all its cells. Returns its slider figures."""
    page.set_default_timeout(120_000)
    page.goto(url)
    page.wait_for_function(
        """() => window.jupyterapp?.shell.currentWidget?.sessionContext
            ?.session?.kernel?.status === 'idle'"""
    )
    page.evaluate(
        """async () => {
            const notebook = jupyterapp.shell.currentWidget.content;
            const settings = {...notebook.notebookConfig, windowingMode: 'none'};
            notebook.notebookConfig = settings;
            await jupyterapp.commands.execute('notebook:run-all-cells');
        }"""
    )
    figures = page.locator(".cn-figure.widget-vbox")
    figures.first.wait_for(state="attached")
    return figures


def press_and_time(page, figure, key):
    """Press a key on a figure's first slider. Returns the ms to the new picture.

    A figure with buttons only has another of them pressed.
    """
    if (handles := figure.locator(".noUi-handle")).count():
        handles.first.focus()
    else:
        figure.locator(".widget-toggle-button:not(.mod-active)").first.focus()
        key = "Enter"
    figure.evaluate(
        """figure => {
            window.redrawn = null;
            let pressed;
            const first = {once: true, capture: true};
            addEventListener('keydown', event => pressed = event.timeStamp, first);
            new MutationObserver((_, observer) => {
                observer.disconnect();
                requestAnimationFrame(() => redrawn = performance.now() - pressed);
            }).observe(figure.querySelector('.widget-html-content'), {childList: true});
        }"""
    )
    page.keyboard.press(key)
    return page.wait_for_function("window.redrawn").json_value()
