import io
import itertools
from decimal import Decimal
from pathlib import Path

import dwin_ui
import pytest
from conftest import SOURCE
from dwin_ui import Event, Input, ListRow, Simulation, Ui
from PIL import Image


@pytest.fixture
def screen():
    return Simulation(Ui.parse(SOURCE))


def test_one_digit_costs_what_it_does_in_rust(checkout):
    assert Simulation.load("thermostat.ron").set("temperature", 20.5).bytes == 22


@pytest.mark.parametrize(
    ("name", "given", "held"),
    [
        ("speed", 250, 250),
        ("speed", Decimal("99.6"), 100),
        ("room", 21.25, 21.3),
        ("room", None, None),
        ("room", float("nan"), None),
        ("fan", False, False),
        ("mode", "Cool", "Cool"),
        ("note", 'a "b"', 'a "b"'),
        ("files", ("a", "b"), 2),
        ("files", (name for name in "abc"), 3),
        ("files", ["a", ListRow("b", color="danger")], 2),
        ("files", [], 0),
        ("mesh", [[0.5, None], [1, 2]], "0.5 NaN\n1 2"),
    ],
)
def test_values_go_in_and_come_out(screen, name, given, held):
    screen.set(name, given)
    assert (screen.ui.get(name), type(screen.ui.get(name))) == (held, type(held))


def test_a_name_that_was_not_utf8_is_still_shown(screen):
    screen.set("files", ["caf\udce9.gcode"])
    assert screen.ui.row("files", 0).startswith("caf\ufffd")


@pytest.mark.parametrize(
    ("name", "given", "error", "words"),
    [
        ("sped", 1, dwin_ui.UnknownError, "speed"),
        ("speed", 401, dwin_ui.RefusedError, "400"),
        pytest.param("speed", 10**400, ValueError, "speed", id="huge"),
        ("speed", None, dwin_ui.RefusedError, "speed"),
        ("mode", "Col", dwin_ui.Error, "Cool"),
        ("speed", object(), TypeError, "`speed` cannot be set to this object"),
        ("note", b"Hi", TypeError, "bytes"),
        ("files", [1, 2], TypeError, "list"),
        ("files", ["a", 2], TypeError, "list"),
        ("files", itertools.repeat("a"), dwin_ui.RefusedError, "1000000 rows"),
    ],
)
def test_a_refusal_says_why_and_changes_nothing(screen, name, given, error, words):
    with pytest.raises(error, match=words):
        screen.ui.set_all({"fan": False, name: given})
    assert screen.ui.get("fan") is True
    assert screen.update().bytes == 0


def test_a_fault_in_a_document_is_pointed_at():
    Path("a.ron").write_text('Ui(version: 2,\n  pages: {"home": Lable("Hi")})')
    with pytest.raises(dwin_ui.SourceError, match=r"(?s)a\.ron:2:19.*Label"):
        Ui.load(Path("a.ron"))
    with pytest.raises(dwin_ui.SourceError, match="nowhere.ron"):
        Ui.load("nowhere.ron")
    with pytest.warns(dwin_ui.DocumentWarning, match="document:1"):
        Ui.parse('Ui(version: 2, pages: {"home": Label(text: "Hi", width: 900)})')


@pytest.mark.parametrize("choice", [{"model": "t5"}, {"size": (0, 0)}, {"size": (65535, 65535)}, {"baud": 0}])
def test_a_panel_that_cannot_be_is_an_error(choice):
    with pytest.raises(dwin_ui.Error):
        Ui.parse(SOURCE, **choice)


def test_input_gives_events(screen):
    screen.run("press\ncw\npress\ncw 5")
    screen.press()
    screen.ui.set("files", ["a", "b"])
    screen.ui.show("files")
    screen.turn(1)
    screen.input(Input.Press())
    events = screen.take_events()
    assert events == [Event.Action("start"), Event.Changed("speed", 105), Event.Selected("files", 1, "b")]
    assert repr(events[1]) == "Event.Changed('speed', 105)"
    assert (screen.ui.page(), screen.ui.cursor("files"), screen.focused_text()) == ("files", 1, "b")


def test_a_picture_may_be_a_path_bytes_or_from_pillow(screen):
    red = Image.new("RGB", (64, 64), "red")
    red.save("red.png")
    blank = screen.picture()
    pictures = []
    for given in ["red.png", Path("red.png").read_bytes(), red, red.convert("CMYK")]:
        fresh = Simulation(Ui.parse(SOURCE))
        fresh.ui.set_picture("photo", given)
        fresh.update()
        pictures.append(fresh.picture())
    assert pictures == [pictures[0]] * 4 and pictures[0] != blank
    assert Image.open(io.BytesIO(blank.to_png())).size == blank.size() == (272, 480)
    with pytest.raises(dwin_ui.AssetError, match="PNG"):
        screen.ui.set_picture("photo", b"not a picture")
    with pytest.raises(TypeError, match="Pillow"):
        screen.ui.set_picture("photo", 7)


def test_a_snapshot_is_stored_only_when_asked_and_then_compared(screen, monkeypatch):
    with pytest.raises(AssertionError, match="DWIN_UI_ACCEPT"):
        screen.assert_picture("home.png")
    monkeypatch.setenv("DWIN_UI_ACCEPT", "1")
    screen.assert_picture("home.png")
    monkeypatch.delenv("DWIN_UI_ACCEPT")
    screen.assert_picture("home.png")
    Path("a.script").write_text('set note="Bye"\nsnapshot home.png')
    with pytest.raises(AssertionError, match="a.script:2"):
        screen.test("a.script")
    assert Path("home.diff.png").exists()


def test_saved_values_come_back(screen):
    screen.set("speed", 77)
    ui = Ui.parse(SOURCE)
    assert (ui.restore(screen.ui.save()), ui.get("speed")) == (1, 77)
