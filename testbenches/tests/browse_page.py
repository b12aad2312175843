"""Uses a page in Chromium.

`sweep NAME` holds page.html against sweep.json, in which a design's NAME has markup in it.
`limits` does the same for a sweep with --min-clock 300, `encoder` for one encoder,
and `curves` for curves.html, of three designs.
"""

import json
import math
import os
import shutil
import sys
from pathlib import Path
from xml.etree import ElementTree

from selenium import webdriver
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.by import By
from selenium.webdriver.common.keys import Keys
from selenium.webdriver.support.ui import Select, WebDriverWait

FLAGS = ["headless", "disable-gpu", "disable-quic", "no-first-run", "disable-sync",
         "disable-background-networking", "disable-component-update", "disable-dev-shm-usage",
         "host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost, EXCLUDE 127.0.0.1"]


def open_browser():
    options = webdriver.ChromeOptions()
    options.binary_location = shutil.which("chromium")
    for flag in FLAGS + (["no-sandbox"] if os.geteuid() == 0 else []):
        options.add_argument("--" + flag)
    options.add_experimental_option("prefs", {"download.default_directory": os.getcwd()})
    return webdriver.Chrome(service=Service(shutil.which("chromedriver")), options=options)


def find(page, selector):
    return page.find_elements(By.CSS_SELECTOR, selector)


def texts(page, selector):
    script = "return [...document.querySelectorAll(arguments[0])].map((node) => node.textContent)"
    return page.execute_script(script, selector)


def set_width(page, width):
    metrics = {"width": width, "height": 900, "deviceScaleFactor": 1, "mobile": False}
    page.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", metrics)


def tick(page, axis, value):
    [box] = [box for box in find(page, f"[name={axis}]") if box.get_attribute("value") == value]
    box.click()


def check_answer(page, sweep):
    ladder = [rung for rung in sweep["ladder"] if rung["target"] == "osu018"]
    assert texts(page, "#answer-command")[0] in [rung["command"] for rung in ladder]
    assert len(find(page, "#short-lists tbody tr")) == len(ladder)
    assert len(find(page, "#crops canvas")) == 3
    assert len(find(page, "#curve polyline")) == 2
    find(page, "#short-lists tbody tr")[0].click()
    assert texts(page, "#detail code")[0] == ladder[0]["command"]


def check_plots(page, points):
    def place(point):
        return point["estimate"]["energy_pj_per_pixel"], -point["quality"]["psnr_db"]

    def is_beaten(point):
        return any(place(rival) != place(point) and place(rival)[0] <= place(point)[0]
                   and place(rival)[1] <= place(point)[1] for rival in points)

    marked = [point for point in points if point["paper"] or not is_beaten(point)]
    assert len(find(page, "#trade-offs figure:first-child .mark")) == len(marked)
    assert len(find(page, "#pipeline .mark")) == 5 * 10
    labels = texts(page, "svg text")
    for label in ["paper: pruned-lodct", "knee", "Mean PSNR, dB", "Clock, MHz"]:
        assert any(text.endswith(label) for text in labels), label
    assert "on average" in find(page, "#trust")[0].text

    find(page, "figure button")[0].click()
    saved = Path("quality-against-pixel-energy.svg")
    WebDriverWait(page, 60).until(lambda _: saved.exists() and saved.stat().st_size > 0)
    assert len(ElementTree.parse(saved).findall(".//*[@class='mark']")) == len(marked)

    find(page, "#pipeline button")[0].click()
    name = texts(page, "#detail h3")[0].split(",")[0]
    WebDriverWait(page, 60).until(lambda _: list(Path().glob("*-against-depth-*.svg")))
    picture = ElementTree.parse(next(Path().glob("*-against-depth-*.svg"))).getroot()
    assert picture.get("viewBox") == f"0 0 {picture.get('width')} {picture.get('height')}"
    assert f"{name} on osu018" in picture.itertext()
    assert any(text.startswith(f"{name}, ") and "rows" in text for text in picture.itertext())


def check_table(page, points, odd_name):
    assert len(find(page, "#points tbody tr")) == len(points)
    psnr = texts(page, "#points th").index("PSNR\ndB")
    for is_descending in [False, True]:
        find(page, "#points th button")[psnr].click()
        shown = texts(page, f"#points td:nth-child({psnr + 1})")
        wanted = sorted((point["quality"]["psnr_db"] for point in points), reverse=is_descending)
        assert shown == [f"{value:.2f}" for value in wanted]

    tick(page, "design", odd_name)
    tick(page, "stages", "2")
    assert texts(page, "#points td:first-child") == [odd_name]
    find(page, "#points tbody tr")[0].click()
    [chosen] = [point for point in points
                if (point["design"]["name"], point["design"]["stages"]) == (odd_name, 2)]
    assert texts(page, "#detail code") == [chosen["command"], chosen["quality_command"]]
    assert texts(page, "#row-command") == [chosen["command"]]
    assert chosen["estimate"]["critical_path"][0]["cell"] in texts(page, "#breakdown td")
    assert not find(page, "img")


def check_phone_width(page):
    set_width(page, 375)
    fits = "return document.documentElement.scrollWidth <= innerWidth"
    WebDriverWait(page, 60).until(lambda _: page.execute_script(fits))


def check_sweep(page, odd_name):
    sweep = json.loads(Path("sweep.json").read_text())
    points = [point for point in sweep["points"]
              if point["estimate"]["target"] == "osu018" and "same_as" not in point]
    page.get(Path("page.html").resolve().as_uri())
    Select(find(page, "#target")[0]).select_by_value("osu018")
    check_answer(page, sweep)
    check_plots(page, points)
    check_table(page, points, odd_name)
    assert len(find(page, "#skipped p")) == len(sweep["skipped"]) > 0


def check_filters(page, points):
    def dots():
        return find(page, "#trade-offs .cloud")[-1].get_attribute("d").count("M")

    all_dots = dots()
    tick(page, "design", "rdct")
    tick(page, "width", "8")
    find(page, "[name=min-clock]")[0].send_keys("300")
    wanted = [point for point in points if point["estimate"]["fmax_mhz"] >= 299.5
              and (point["design"]["name"], point["design"]["width"]) == ("rdct", 8)]
    assert texts(page, "#points td:first-child") == ["rdct"] * len(wanted) != []
    assert dots() == len(wanted) < all_dots
    assert "Only: Design rdct; Bits 8; Clock, MHz ≥ 300" in texts(page, "#trade-offs text")

    page.get("about:blank")
    page.back()
    page.refresh()
    assert find(page, "[name=min-clock]")[0].get_attribute("value") == "300"
    assert len(find(page, "#axes :checked")) == 2
    assert len(find(page, "#points tbody tr")) == dots() == len(wanted)
    find(page, "#clear")[0].click()
    assert dots() == all_dots
    for field, words in [("max-area", "200k"), ("max-clock", ">= 300")]:
        find(page, f"[name={field}]")[0].send_keys(words)
        assert dots() == all_dots and "not a number" in texts(page, "#shown-count")[0]


def check_typing(page):
    """A limit that is half typed moves nothing, and a whole one filters the depths too."""
    find(page, "#clear")[0].click()
    field = find(page, "[name=max-area]")[0]
    field.click()
    top, depths = field.location["y"], len(find(page, "#pipeline .mark"))
    for digit in "99000":
        field.send_keys(digit)
        assert field.location["y"] == top and len(find(page, "#trade-offs svg")) == 2
    tick(page, "stages", "1")
    assert 0 < len(find(page, "#pipeline .mark")) < depths


def check_keyboard(page):
    scroll = "return document.getElementById('points').scrollTop"
    row = find(page, "#points tbody tr")[-1]
    row.send_keys(Keys.ENTER)
    assert page.switch_to.active_element == row and "chosen" in row.get_attribute("class")
    assert page.execute_script(scroll) > 0
    button = find(page, "#points th button")[3]
    button.send_keys(Keys.ENTER)
    assert page.switch_to.active_element == button
    assert page.execute_script(scroll) == 0


def check_labels(page):
    """Each plain label is nearer the start of its leader than any other mark."""
    script = """return [...document.querySelectorAll('#trade-offs svg')].map((svg) => [
        [...svg.querySelectorAll('.mark')].map((mark) => [mark.getCTM().e, mark.getCTM().f,
                                                          mark.textContent]),
        [...svg.querySelectorAll('.label[font-weight=normal]')].map((label) =>
            [label.getBBox(), label.textContent]),
        [...svg.querySelectorAll('[text-anchor=end]')].map((tick) => tick.textContent)])"""
    for marks, labels, ticks in page.execute_script(script):
        assert labels and len(set(ticks)) == len(ticks) > 1
        for box, text in labels:
            def gap(mark):
                return math.hypot(max(box["x"] - mark[0], 0, mark[0] - box["x"] - box["width"]),
                                  max(box["y"] - mark[1], 0, mark[1] - box["y"] - box["height"]))
            own = [mark for mark in marks if all(part in mark[2] for part in text.split(", "))]
            assert min(map(gap, own)) <= min(map(gap, marks)) + 2, text


def check_limits(page):
    sweep = json.loads(Path("sweep.json").read_text())
    points = [point for point in sweep["points"] if "same_as" not in point]
    page.get(Path("page.html").resolve().as_uri())
    assert "Clock at least 300 MHz" in texts(page, "#answer")[0]
    assert texts(page, "#limits p")[0].startswith(sweep["limits"][0]["sentence"])
    ties = len(sweep["best"][0]["tied"])
    assert texts(page, "#points td:nth-child(2)").count("tied") == ties > 0
    assert len(find(page, "#trade-offs figure:first-child .tied")) == ties
    assert not find(page, ".miss")
    check_labels(page)
    slow = min(points, key=lambda point: point["estimate"]["fmax_mhz"])
    page.execute_script("choose(pointAt.get(arguments[0]))", slow["index"])
    assert "Clock at least 300 MHz" in texts(page, ".miss")[0]
    assert find(page, "#trade-offs .misses") and "osu018, by latency" in page.title
    assert any(label.startswith("best: ") for label in texts(page, "#trade-offs .label"))
    assert "chosen" in " ".join(texts(page, "#pipeline .label"))
    check_keyboard(page)
    check_filters(page, points)
    check_typing(page)


def check_encoder(page):
    sweep = json.loads(Path("sweep.json").read_text())
    [winner] = sweep["points"]
    page.get(Path("page.html").resolve().as_uri())
    card = texts(page, "#answer-more")[0]
    for fact in [winner["quality_command"], "frames of 72×48", "left out of the power",
                 f"{winner['estimate']['logic_cells']:,} logic cells", winner["warnings"][0]]:
        assert fact in card, fact
    assert "unequal rates" in texts(page, "#crops-note")[0]


def check_curves(page):
    page.get(Path("curves.html").resolve().as_uri())
    assert len(find(page, "polyline")) == 2 * 3
    assert "too little overlap" in texts(page, "#differences td")
    name, rate, psnr, _ = texts(page, "#measured tbody tr:nth-child(3) td")
    find(page, "#place")[0].clear()
    find(page, "#place")[0].send_keys(rate)
    reading = texts(page, "#readings td")
    assert reading[0] == name and abs(float(reading[1]) - float(psnr)) < 0.05


def main():
    with open_browser() as page:
        set_width(page, 1366)
        checks = {"sweep": check_sweep, "limits": check_limits, "encoder": check_encoder,
                  "curves": check_curves}
        checks[sys.argv[1]](page, *sys.argv[2:])
        check_phone_width(page)
        assert page.get_log("browser") == []
    print("The page works.")


if __name__ == "__main__":
    main()
