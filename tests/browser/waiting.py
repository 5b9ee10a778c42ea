"""Waiting for Streamlit."""

from playwright.sync_api import expect


def wait_until_idle(page):
    """Until a run ends, elements of the run before stay on the page beside the new ones."""
    expect(page.get_by_test_id("stApp")).to_have_attribute("data-test-script-state", "notRunning")
