"""A real browser on the live page, for its tests and its benchmark."""

import os
import re
import shutil
import subprocess
import sys
from contextlib import contextmanager

from selenium import webdriver
from selenium.webdriver.support.wait import WebDriverWait

AVAILABLE = bool(shutil.which("chromium") and shutil.which("chromedriver"))
_QUIET = (
    "headless disable-gpu disable-quic no-first-run disable-background-networking "
    "disable-component-update disable-sync window-size=1280,790"
)
# Moves a slider, and answers with the milliseconds until the new picture has been painted.
SLIDE = """
const [name, value, done] = arguments, slider = document.getElementById(name + "-slider");
const start = performance.now();
const watch = new MutationObserver(() => {
  watch.disconnect();
  requestAnimationFrame(() => setTimeout(() => done(performance.now() - start)));
});
watch.observe(document.querySelector("header"), {subtree: true, childList: true, attributes: true});
slider.value = value;
slider.dispatchEvent(new Event("input"));
"""


@contextmanager
def exploring(flags, downloads):
    command = [sys.executable, "-m", "toothstress", "explore", "--no-browser", *flags.split()]
    options = webdriver.ChromeOptions()
    options.binary_location = shutil.which("chromium")
    for flag in _QUIET.split() + ["no-sandbox"] * (hasattr(os, "geteuid") and os.geteuid() == 0):
        options.add_argument(f"--{flag}")
    options.add_experimental_option(
        "prefs",
        {
            "download.default_directory": str(downloads),
            "profile.default_content_setting_values.automatic_downloads": 1,
        },
    )
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            address = re.search(r"http\S+", server.stdout.readline())[0]
            with webdriver.Chrome(
                options, webdriver.ChromeService(shutil.which("chromedriver"))
            ) as page:
                page.get(address)
                wait(page, lambda: text(page, "stress"))
                yield page
        finally:
            server.terminate()


def wait(page, condition):
    WebDriverWait(page, 60, 0.05).until(lambda _: condition())


def text(page, name):
    return page.find_element("id", name).text
