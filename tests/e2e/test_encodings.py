"""A text file is Unicode, or in the encoding that is named for its input. Nothing is guessed."""

import re
from pathlib import Path

import pytest

from helpers import FAULTS, LAYERS, PAPER, by_id, cells, entries, features, table, write


def with_umlaut(path, rows, encoding):
    """Its only letter beyond ASCII is on line 7."""
    names = [row.get("name", "").encode("ascii", "ignore").decode() for row in rows]
    names[5] = "Köln"
    return write(path, [{"id": row.get("id", n), "name": names[n], "lon": row["lon"], "lat": row["lat"]}
                        for n, row in enumerate(rows)], encoding)


def advises(log, parameter, line):
    message = next(text for text in log.splitlines() if "CSV UTF-8" in text)
    return re.search(rf"\b{parameter}\b", message) and re.search(rf"(?i)\blines?:? {line}\b", message)


@pytest.mark.parametrize("name, parameter, rows", [
    ("ANCIENT", "ENCODING", "ancient"), ("MODERN", "MODERN_ENCODING", "truth"),
    ("VARIANTS", "VARIANTS_ENCODING", "ancient"), ("GAZETTEER", "GAZETTEER_ENCODING", "sites")])
def test_each_input_has_its_own_encoding(run, name, parameter, rows):
    inputs = dict(ANCIENT=FAULTS / "ancient.csv", MODERN=FAULTS / "truth.csv", STUDY="s.gpkg", USE_COAST=False)
    inputs[name] = with_umlaut("t.csv", cells(FAULTS / f"{rows}.csv"), "cp1252")
    others = {"MODERN_ENCODING" if name == "ANCIENT" else "ENCODING": "windows-1252"}
    for named in ({}, others):
        assert advises(run.refuse("study", **inputs, **named), parameter, 7)
    run("study", **inputs, **{parameter: "windows-1252"})
    assert features("s.gpkg", f"input_{name.lower()}")[5]["name"] == "Köln"
    assert not any("ENCODING" in setting for setting in entries("s.gpkg", "ptolemy_settings"))
    assert advises(run.refuse("study", **inputs), parameter, 7)


def test_the_encoding_of_the_catalogue_leaves_the_other_inputs_alone(run):
    inputs = {name: with_umlaut(f"{name}.csv", table(name.lower()), encoding)
              for name, encoding in zip(LAYERS, ("cp1252", "utf-8"))}
    run("rectify", **{**PAPER, **inputs, "UNIT_FIELD": None, "ROTATED_FIELD": None}, ENCODING="windows-1252",
        OUTPUT="o.gpkg")
    assert all("Köln" in [row[column] for row in by_id("o.gpkg").values()] for column in ("name", "match"))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_unicode_needs_no_name(run, encoding):
    run("importtable", INPUT=with_umlaut("t.csv", table("ancient"), encoding), OUTPUT="o.gpkg")
    assert features("o.gpkg")[5]["name"] == "Köln"


@pytest.mark.parametrize("encoding", ["cp1252", "utf-16-le", "utf-16-be"])
def test_no_other_encoding_is_guessed(run, encoding):
    log = run.refuse("importtable", INPUT=with_umlaut("t.csv", table("ancient"), encoding), OUTPUT="o.gpkg")
    assert "ENCODING" in log and "CSV UTF-8" in log and not Path("o.gpkg").exists()


def test_a_damaged_byte_is_refused_with_its_line(run):
    log = run.refuse("identify", ANCIENT=FAULTS / "ancient.csv", GAZETTEER=FAULTS / "damaged-byte.csv", OUTPUT="o.gpkg")
    assert advises(log, "GAZETTEER_ENCODING", 5)
