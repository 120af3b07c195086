"""Uses the report and a plan's page in Chromium. Usage: browser_test.py CLRIP [SCREENSHOT_FOLDER [TEST...]]"""
import unittest

from browser.page import CLEANUP
from browser.plan import Plan
from browser.report import Report

__all__ = ["Plan", "Report"]

if __name__ == "__main__":
    with CLEANUP:
        unittest.main()
