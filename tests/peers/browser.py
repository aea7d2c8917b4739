"""Uses the dashboard in headless Chromium, with python-can as the BMS, and prints what it sees.

    browser.py URL BUS_PORT TOKEN
"""
import os
import sys

import can
from selenium import webdriver
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.by import By
from selenium.webdriver.common.keys import Keys
from selenium.webdriver.support.wait import WebDriverWait

url, port, token = sys.argv[1:]
bus = can.Bus(interface="socketcand", host="127.0.0.1", port=int(port), channel="can0")
requests = bus.send_periodic(can.Message(arbitration_id=0x1806E5F4, data=bytes.fromhex("0C81024600000000")), 0.5)

options = webdriver.ChromeOptions()
for option in ["--headless", "--window-size=390,844", "--disable-background-networking", "--disable-dev-shm-usage"]:
    options.add_argument(option)
# No name resolves, so the page has no internet.
options.add_argument("--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1")
if os.geteuid() == 0:
    options.add_argument("--no-sandbox")


def find(selector):
    return page.find_element(By.CSS_SELECTOR, selector)


def see(selector, words):
    WebDriverWait(page, 60).until(lambda _: words in find(selector).text.lower())
    print(f"page: {words}")


def hear(flags):
    next(status for status in bus if status.data[4] == flags)
    print(f"bus: flags {flags:02X}")


with webdriver.Chrome(service=Service("/usr/bin/chromedriver"), options=options) as page:
    page.get(url)
    see("#lost", "needs its token")
    find("#token").send_keys(token, Keys.ENTER)
    see("#state", "charging")
    see("#current .value", "58.2")
    see("#frames", "1806e5f4#0c81024600000000")
    print("page: scrolls sideways", page.execute_script("return document.documentElement.scrollWidth > innerWidth"))

    find("[name=input-voltage]").click()
    hear(0x04)
    see("#reasons", "input voltage")
    find("[name=input-voltage]").send_keys(Keys.SPACE)
    hear(0x00)

    requests.stop()
    print("end the charger")
    see("#lost", "does not answer")
