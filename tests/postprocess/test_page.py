"""The page in headless Chromium, opened from its file."""
import os
import shutil

import h5py
import pytest

import graze_report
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


@pytest.fixture
def opened(browser, tmp_path):
    """Like `find`, for the page of any result, without figures."""
    def load(result):
        studies = [(view_of(result, name), []) for name in result.studies]
        text, _ = page(result, find_alerts(result), studies, [])
        (tmp_path / "index.html").write_text(text, encoding="utf-8")
        browser.get((tmp_path / "index.html").as_uri())
        return lambda selector: browser.find_elements("css selector", selector)
    yield load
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


def test_notes_are_shown_as_text_lists_and_code(opened, escape, tmp_path):
    path = shutil.copy(escape.path, tmp_path)
    with h5py.File(path, "r+") as file:
        file["notes/text"][1] = f"{AWKWARD_NAME} `<b>code</b>` and a lone ` mark"
    with graze_report.load(path) as result:
        find = opened(result)
        notes = result.studies["escape"].notes
    assert [each.text for each in find(".notes > p")] == [
        note.text.replace("`", "") for note in notes]
    assert len(find(".notes li")) == sum(len(note.items) for note in notes)
    assert find(".notes li")[0].text == f"{AWKWARD_NAME} <b>code</b> and a lone ` mark"
    assert find(".notes li code")[0].text == "<b>code</b>" and not find(".notes img, .notes b")


def test_all_is_called_well_only_if_no_motion_is_off_the_curves(opened, escape, linear):
    find = opened(linear)
    assert find("#complete") and not find("#off-curves")
    find = opened(escape)
    assert not find("#complete") and "escape" in find("#off-curves")[0].text


def test_all_is_not_called_well_while_branches_are_left_to_follow(opened, compute):
    study = """
model: {frequency: 1, equations: {x: v, v: -0.2*v - x - x^3 + A*cos(t)}}
studies: {s: {vary: {A: [0.5, 4]}, attractors: none, switch_depth: %d}}"""
    find = opened(compute(study % 0))
    assert not find("#complete") and "“s”" in find("#unfollowed")[0].text
    assert "at 1 branch point; switch_depth: 1 follows" in find(".unfollowed")[0].text
    find = opened(compute(study % 1))
    assert find("#complete") and not find("#unfollowed, .unfollowed")


def test_the_equations_are_in_sight(opened, escape, linear):
    text = opened(escape)("#equations")[0].text
    assert "dv/dt = -damping_ratio_*v + x - x^2 + amplitude*sin(w*t)" in text
    assert "frequency = w" in text and "H*free" in opened(linear)("#equations")[0].text


def test_a_long_name_is_not_broken(opened, compute):
    find = opened(compute("""
model: impacting_beam
studies:
  discontinuous_forcing_of_the_beam:
    vary: {Omega: [0.5, 3]}
    sections: {sensor_ratio: [1.2, 1.3]}
    loci: {I: [0.03, 0.2]}
    attractors: none"""))
    assert all(each.rect["height"] < 25 for each in find("nav a, .sliders span"))


def test_dashed_lines_are_backed_and_folds_lie_on_top(opened, cascade):
    find = opened(cascade)
    paths = find(".response > svg > svg path")
    patterns = [each.get_attribute("stroke-dasharray") for each in paths]
    dashed = [k for k, pattern in enumerate(patterns) if pattern != "none"]
    assert len(dashed) > 8
    for k in dashed:
        assert paths[k - 1].get_attribute("stroke") == "#fff" and patterns[k - 1] == "none"
        assert paths[k - 1].get_attribute("d") == paths[k].get_attribute("d")
    marks = find(".response .pick polygon")
    kinds = [each.get_attribute("data-kind") for each in marks]
    assert kinds == ["period_doubling"] * 7 + ["fold"] * 5
    assert sum(each.rect["width"] > 1.3 * marks[-1].rect["width"] for each in marks[:7]) >= 3


def test_a_title_and_a_description_stay_text(opened, outputs):
    find = opened(outputs)
    assert find("#study-0 h2")[0].text == "<b>Masses</b> & $springs$ linear"
    assert find(".description")[0].text == "Synthetic <script>text</script>"
    assert "θ'' = A*cos(Ω*t)" in find("#equations")[0].text


def test_the_menu_changes_the_output_of_the_response_and_the_tongue(opened, outputs):
    find = opened(outputs)
    options = find("#study-0 option")
    assert [each.text for each in options] == ["max |θ|", "φ = lag(y, 1)", "speed = peak(y′)",
                                               "Speed = peak(θ′)"]
    for option in options:
        option.click()
        plots = find("#study-0 .response > svg, #study-0 .tongue > svg")
        assert all(option.text in plot.text and "NaN" not in drawing(plot) for plot in plots)
        of_peaks = option.text.startswith("speed")
        assert len(find("#study-0 .response .pick")) == 2 * of_peaks
        assert ("backbone" in find("#study-0 .legend")[0].text) == of_peaks
    options[1].click()
    assert len(find("#study-0 .response > svg > svg path")) == 2  # The phase wraps once.
    headings = [[each.get_attribute("textContent") for each in find(f"#study-{k} details th")]
                for k in (0, 1)]
    assert "speed" in headings[0] and "speed" not in headings[1] and "second" in headings[1]


def test_a_typed_stop_is_drawn_on_its_own_side_of_an_orbit(opened, outputs):
    find = opened(outputs)
    find("#study-1 input")[0].send_keys(webdriver.Keys.HOME)
    assert "stop" in find("#study-1 .legend")[0].text
    stop, orbit = find("#study-1 .orbit > div > svg:first-child > svg path")
    right = orbit.rect["x"] + orbit.rect["width"]
    assert "grazing" in find("#study-1 .orbit p")[0].text and abs(stop.rect["x"] - right) < 2


def test_unbounded_motions_line_the_top_edge(opened, escape):
    find = opened(escape)
    arrows = find(".response [data-kind=unbounded]")
    assert len(arrows) == list(escape.table("attractors")["kind"]).count("unbounded")
    top = find(".response rect")[0].rect["y"]
    assert all(0 <= arrow.rect["y"] - top < 5 for arrow in arrows[::8])
    assert "unbounded motion" in find(".legend")[0].text
    assert "Infinity" not in drawing(find(".views")[0])


def test_motions_and_their_periods_follow_the_slider(opened, subharmonic):
    find = opened(subharmonic)
    motions = subharmonic.studies["left"].section(1).attractors
    periods = motions["periods"][(motions["curve"] < 0) & (motions["kind"] == "periodic")]
    assert len(find("#study-0 .response [data-kind=periodic]")) == len(periods)
    assert {"2", "3"} <= {tag.text for tag in find("#study-0 .tag")} <= set(map(str, periods))
    find("#study-0 input")[0].send_keys(webdriver.Keys.HOME)
    assert not find("#study-0 .response [data-kind=periodic], #study-0 .tag")


def test_marks_show_their_stability_and_a_turning_orbit_says_so(opened, pendulum):
    find = opened(pendulum)
    stable, unstable = (find(f".response [data-kind={kind}_mark]")[0].get_attribute("fill")
                        for kind in ("stable", "unstable"))
    assert stable != unstable
    next(each for each in find(".points button") if each.text.startswith("stable mark")).click()
    assert "θ makes 1 turn" in find(".orbit p")[0].text


def test_chatter_is_said_and_a_jump_is_dashed_along_the_wall(opened, ball):
    find = opened(ball)
    assert find("#complete, #off-curves") and not find("#alerts, .early")
    assert "ever faster" in find("#chatter")[0].text
    assert "ran into chatter" in find("#study-0 .points")[0].text
    assert all(find(f"#study-0 .response [data-kind={kind}]") for kind in ("chatter", "sticking"))
    next(each for each in find("#study-0 .points button") if "mark" in each.text).click()
    assert "jumps dashed" in find("#study-0 .orbit p")[0].text
    _, jump, wall, flight = find("#study-0 .orbit > div > svg:first-child > svg path")
    walls, jumps, flights = (each.get_attribute("d")[1:].split("L")
                             for each in (wall, jump, flight))
    assert jumps == [flights[-1], flights[0]] and jump.get_attribute("stroke-dasharray") != "none"
    assert {each.split()[0] for each in jumps} == {walls[0].split()[0]}


def test_the_chosen_orbit_of_a_structure_has_its_shape(opened, flexible):
    find = opened(flexible)
    (shape,) = find(".shape svg[role=img]")
    before = drawing(shape)
    assert {tag.text for tag in find(".shape .tag")} == {"x", "s"} and 150 in ticks(shape)
    find(".points button")[1].click()
    assert drawing(shape) != before
