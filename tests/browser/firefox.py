"""Starts Firefox with an empty profile, so that it can reach this machine and nothing else."""

import os
import shutil
import socket
import subprocess
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path

from marionette_driver.marionette import Marionette

from tests.browser.chromium import PATIENCE_MS


def find_firefox():
    names = (os.environ.get("HANDBOOK_FIREFOX"), "firefox-esr", "firefox")
    return next(filter(None, map(shutil.which, filter(None, names))), None)


def _preferences(dead_port):
    # Every other host is sent to a proxy that refuses the connection. Firefox never proxies 127.0.0.1.
    proxy = {f"network.proxy.{kind}": '"127.0.0.1"' for kind in ("http", "ssl")}
    proxy |= {f"network.proxy.{kind}_port": dead_port for kind in ("http", "ssl")}
    settings = proxy | {
        "network.proxy.type": 1,
        "network.proxy.failover_direct": "false",
        "network.proxy.allow_bypass": "false",
        "network.dns.disabled": "true",
        "network.trr.mode": 5,
        "network.captive-portal-service.enabled": "false",
        "network.connectivity-service.enabled": "false",
        "marionette.port": 0,
    }
    return "".join(f'user_pref("{name}", {value});\n' for name, value in settings.items())


@contextmanager
def running_firefox():
    """A Marionette session whose ``navigate`` returns at once."""
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as profile, socket.socket() as dead_end:
        dead_end.bind(("127.0.0.1", 0))
        Path(profile, "user.js").write_text(_preferences(dead_end.getsockname()[1]))
        command = [find_firefox(), "--headless", "--marionette", "--no-remote", "--profile", profile]
        quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
        process = subprocess.Popen(command, env=os.environ | {"HOME": profile}, **quiet)
        try:
            port_file, deadline = Path(profile, "MarionetteActivePort"), time.monotonic() + PATIENCE_MS / 1000
            while not (port_file.is_file() and port_file.read_text()):
                assert process.poll() is None and time.monotonic() < deadline, "Firefox did not start"
                time.sleep(0.1)
            firefox = Marionette("127.0.0.1", int(port_file.read_text()))
            firefox.start_session({"pageLoadStrategy": "none"})
            firefox.set_window_rect(width=1366, height=850)
            yield firefox
            firefox.delete_session()
        finally:
            process.terminate()
            process.wait()
