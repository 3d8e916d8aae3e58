"""Headless browsers for the tests of the pages. No name resolves in them, so a page must work offline."""

import os
import shutil
import unittest

try:
    from selenium import webdriver
    from selenium.webdriver import ActionChains
    from selenium.webdriver.chrome.service import Service as ChromeService
    from selenium.webdriver.firefox.service import Service as FirefoxService
    from selenium.webdriver.support.ui import WebDriverWait
except ImportError:
    webdriver = ActionChains = None


def driver(name, packages):
    if not (webdriver and shutil.which(name)):
        raise unittest.SkipTest(f"needs python3-selenium, {packages}")
    return shutil.which(name)


def start_chromium():
    program = driver("chromedriver", "chromium and chromium-driver")
    options = webdriver.ChromeOptions()
    for argument in ("--headless=new", "--disable-gpu", "--disable-dev-shm-usage", "--window-size=1400,900",
                     "--disable-background-networking", "--host-resolver-rules=MAP * ~NOTFOUND"):
        options.add_argument(argument)
    if os.geteuid() == 0:
        options.add_argument("--no-sandbox")  # Root cannot have it.
    options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
    return webdriver.Chrome(service=ChromeService(program), options=options)


def start_firefox():
    program = driver("geckodriver", "firefox-esr and geckodriver")
    options = webdriver.FirefoxOptions()
    for argument in ("-headless", "--width=1400", "--height=900"):
        options.add_argument(argument)
    options.set_preference("network.dns.disabled", True)
    return webdriver.Firefox(service=FirefoxService(program, log_path=os.devnull), options=options)


class InBrowser:
    """For a test case whose `start` is one of the functions above."""

    @classmethod
    def setUpClass(cls):
        cls.browser = cls.start()
        cls.addClassCleanup(cls.browser.quit)

    def visit(self, address):
        self.browser.get(address)
        self.wait(lambda: self.browser.execute_script("return performance.getEntriesByName('ready').length"))

    def texts(self, selector):
        script = "return Array.from(document.querySelectorAll(arguments[0]), (e) => e.textContent)"
        return self.browser.execute_script(script, selector)

    def wait(self, condition, seconds=60):
        WebDriverWait(self.browser, seconds, poll_frequency=0.05).until(lambda _: condition())

    def find(self, selector):
        return self.browser.find_element("css selector", selector)

    def press_keys(self, selector, *runs):
        """A modifier is held to the end of its run. Firefox's driver cannot release it sooner."""
        for keys in runs:
            self.find(selector).send_keys(keys)
