"""Firefox and WebKitGTK, driven by Selenium. Their tests skip without them, unless required."""

import os
import shutil
from pathlib import Path

import pytest
from selenium import webdriver
from selenium.common.exceptions import StaleElementReferenceException
from selenium.webdriver.common.by import By
from selenium.webdriver.support.wait import WebDriverWait

from tools.jupyterlab_driver import PATIENCE_MS

QUIET_FIREFOX = {
    "app.normandy.enabled": False,
    "app.update.auto": False,
    "app.update.disabledForTesting": True,
    "browser.newtabpage.enabled": False,
    "browser.region.network.url": "",
    "browser.safebrowsing.downloads.enabled": False,
    "browser.safebrowsing.malware.enabled": False,
    "browser.safebrowsing.phishing.enabled": False,
    "datareporting.healthreport.uploadEnabled": False,
    "datareporting.policy.dataSubmissionEnabled": False,
    "dom.push.connection.enabled": False,
    "extensions.systemAddon.update.enabled": False,
    "extensions.update.enabled": False,
    "media.gmp-manager.updateEnabled": False,
    "network.captive-portal-service.enabled": False,
    "network.connectivity-service.enabled": False,
    "network.dns.disabled": True,  # the tests need only 127.0.0.1 and files
    "toolkit.telemetry.enabled": False,
}


def _program(*names):
    path = next(filter(None, map(shutil.which, names)), None)
    if path is None:
        refuse = pytest.fail if os.environ.get("WTSP_REQUIRE_BROWSER") else pytest.skip
        refuse(f"{names[0]} is not on PATH")
    return path


def _firefox():
    options = webdriver.FirefoxOptions()
    options.binary_location = _program("firefox-esr", "firefox")
    for name, value in QUIET_FIREFOX.items():
        options.set_preference(name, value)
    driver = _program(os.environ.get("WTSP_GECKODRIVER", "geckodriver"))
    return webdriver.Firefox(options, webdriver.FirefoxService(driver))


def _webkit():
    """Its test browser has neither telemetry nor updates."""
    service = webdriver.WebKitGTKService(_program("WebKitWebDriver"))
    options = webdriver.WebKitGTKOptions()
    options.binary_location = str(next(Path("/usr/lib").glob("*/webkit2gtk-*/MiniBrowser")))
    options.add_argument("--automation")
    return webdriver.WebKitGTK(options=options, service=service)


@pytest.fixture(scope="module", params=[_firefox, _webkit], ids=["firefox", "webkit"])
def driver(request):
    with request.param() as browser:
        browser.set_window_rect(0, 0, 1400, 1000)
        browser.set_script_timeout(PATIENCE_MS / 1000)
        yield browser


def until(driver, condition):
    """Wait for `condition()` to be true, and return its value."""
    waiting = WebDriverWait(driver, PATIENCE_MS / 1000, 0.1, [StaleElementReferenceException])
    return waiting.until(lambda _: condition())


def visible(within, selector):
    found = within.find_elements(By.CSS_SELECTOR, selector)
    return [element for element in found if element.is_displayed()]
