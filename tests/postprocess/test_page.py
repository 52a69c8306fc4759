"""The page in headless Chromium, opened from its file."""
import os
import shutil

import pytest

from graze_report.figures.beam import beam_sheets
from graze_report.figures.render import render
from graze_report.page import Picture, page
from graze_report.page.alerts import find_alerts
from support import AWKWARD_NAME, view_of

webdriver = pytest.importorskip("selenium.webdriver")

QUIET = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync",
         "--disable-background-networking", "--disable-component-update", "--window-size=1300,1400"]


@pytest.fixture(scope="module")
def browser(tmp_path_factory):
    chromium, driver = shutil.which("chromium"), shutil.which("chromedriver")
    if not (chromium and driver):
        pytest.skip("needs chromium and chromedriver on PATH")
    options = webdriver.ChromeOptions()
    options.binary_location = chromium
    as_root = ["--no-sandbox"] if os.geteuid() == 0 else []
    for argument in [*QUIET, *as_root, f"--user-data-dir={tmp_path_factory.mktemp('profile')}"]:
        options.add_argument(argument)
    service = webdriver.chrome.service.Service(driver)
    with webdriver.Chrome(service=service, options=options) as chrome:
        yield chrome


@pytest.fixture(scope="module")
def address(beam, tmp_path_factory):
    """Of the beam's page, with one figure only: drawing the rest is slow, and tested elsewhere."""
    folder = tmp_path_factory.mktemp("page")
    picture = Picture("figure", "", render(next(beam_sheets(beam)), folder, "figure", ""), False)
    studies = [(view_of(beam, name), []) for name in beam.studies]
    text, _ = page(beam, find_alerts(beam), studies, [picture])
    (folder / "index.html").write_text(text, encoding="utf-8")
    return (folder / "index.html").as_uri()


@pytest.fixture
def find(browser, address):
    """Finds elements of the freshly loaded page, which must end without a message in its console:
    an error in a script or a request for anything outside the file would leave one."""
    browser.get(address)
    yield lambda selector: browser.find_elements("css selector", selector)
    assert browser.get_log("browser") == []


def drawing(element):
    return element.get_attribute("innerHTML")


def ticks(plot):
    texts = (each.text for each in plot.find_elements("css selector", "text"))
    return [float(text) for text in texts if text[0].isdigit()]


def test_early_ends_come_first_with_their_reason(find, beam):
    (alerts,) = find("header + #alerts")
    curves = beam.studies["cut_short"].table("curves")
    message = curves["end_message"][0] or curves["start_message"][0]
    assert "cut_short" in alerts.text and "step limit" in alerts.text and message in alerts.text
    assert "ended early" in find("#study-2 .points")[0].text


def test_a_study_name_stays_text(browser, find):
    assert find("#study-1 h2")[0].text == find("nav a")[1].text == AWKWARD_NAME
    assert browser.title == "result.h5: graze report" and not find("img[src=x]")


def test_a_figure_is_inside_the_file(find):
    (image,) = find("#model img")
    assert image.get_property("naturalWidth") > 500


def test_the_slider_moves_through_the_sections(find):
    (slider,) = find("#study-0 input")
    slider.send_keys(webdriver.Keys.HOME)
    folds = []
    for value in ("0.03", "0.0463", "0.0475", "0.0487", "0.1", "0.16"):
        assert find("#study-0 output")[0].text.split()[0] == value
        folds.append(len(find("#study-0 .response .pick")))
        slider.send_keys(webdriver.Keys.RIGHT)
    assert folds == [0, 0, 2, 2, 4, 4]


def test_the_tongue_turns_with_the_mouse_and_the_keys(browser, find):
    (tongue,) = find("#study-0 .tongue > svg")
    first = drawing(tongue)
    tongue.send_keys(webdriver.Keys.LEFT)
    assert drawing(tongue) != first
    tongue.send_keys(webdriver.Keys.RIGHT, webdriver.Keys.UP)
    second = drawing(tongue)
    webdriver.ActionChains(browser, 0).move_to_element_with_offset(tongue, -200, -150) \
        .click_and_hold().move_by_offset(90, 30).release().perform()
    assert drawing(tongue) != second and "NaN" not in drawing(tongue)


def test_a_special_point_shows_its_orbit(find, beam):
    find("#study-0 input")[0].send_keys(webdriver.Keys.END)
    peak = max(beam.studies["tongue"].section(5).special, key=lambda point: point["amplitude"])
    (button,) = (each for each in find("#study-0 .points button")
                 if f"{peak['Omega']:.9g}" in each.text)
    button.click()
    assert f"fold at Ω = {peak['Omega']:.9g}" in find("#study-0 .orbit p")[0].text
    reach = max(ticks(find("#study-0 .orbit > div > svg")[1]))
    assert 0.5 * peak["amplitude"] < reach < 1.15 * peak["amplitude"]


def test_small_folds_can_be_enlarged(browser, find):
    find("#study-1 input")[0].send_keys(webdriver.Keys.HOME)
    (plot,) = find("#study-1 .response > svg")
    whole = drawing(plot)
    find("#study-1 .zooms button")[0].click()
    assert len(find("#study-1 .response .pick")) == 2 and 0.7 < min(ticks(plot))
    webdriver.ActionChains(browser, 0).move_to_element_with_offset(plot, -150, -150) \
        .double_click().perform()
    assert drawing(plot) == whole


def test_verdicts_and_tables(find):
    verdicts = find("#study-1 .verdicts")[0].text
    assert "2 folds: induced" in verdicts and "2 folds: robust" in verdicts
    assert "no induced fold remains" in verdicts
    (table,) = (each for each in find("#study-0 details") if "points on loci" in each.text)
    table.find_element("css selector", "summary").click()
    assert "isola centre" in table.text and "transcritical" in table.text
