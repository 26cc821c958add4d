"""What release 0.7 stored of reviewed_world(): a study of format 3, a model of version 4, and what these gave."""

from pathlib import Path

import pytest

from helpers import by_id, cells, unpack


@pytest.fixture(autouse=True)
def old_files(in_scratch_folder):
    unpack("study3/release-0.7.zip")


def test_its_concordance_is_what_it_was(run):
    before = Path("study.gpkg").read_bytes()
    run("atlas", INPUT="study.gpkg", CONCORDANCE="c.csv")
    assert cells("c.csv") == cells("concordance.csv") and Path("study.gpkg").read_bytes() == before


def test_it_runs_again_with_all_its_decisions(run):
    decisions = cells("study.gpkg", "decisions")
    assert "Nothing has changed" in run("study", STUDY="study.gpkg")["CHANGES_SUMMARY"]
    assert len(decisions) == 3 and cells("study.gpkg", "decisions") == decisions


def test_its_model_moves_points_to_where_it_did(run):
    run("applymodel", INPUT="ancient.csv", MODEL="model.json", OUTPUT="m.csv")
    for axis in ("lon_rect", "lat_rect"):
        now, then = ({key: float(row[axis]) for key, row in by_id(name).items()} for name in ("m.csv", "moved.csv"))
        assert now == pytest.approx(then, abs=1e-6)
