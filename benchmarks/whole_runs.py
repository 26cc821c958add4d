"""Whole runs of qgis_process, start-up included. scripts/benchmark calls it in an empty folder.

Usage: whole_runs.py QGIS_PROCESS WRITE_SIMULATION [DATA FOLDER]
"""

import csv
import math
import os
import statistics
import subprocess
import sys
import time
from pathlib import Path
from typing import NamedTuple

from answer_key import Row, km_between, rows_of

Call = tuple[str, dict[str, object]]


class Cost(NamedTuple):
    seconds: float
    megabytes: float


def run(algorithm: str, parameters: dict[str, object]) -> Cost:
    command = [sys.argv[1], "run", algorithm, "--", *(f"{key}={value}" for key, value in parameters.items())]
    with open("log", "w") as log:
        start = time.perf_counter()
        process = subprocess.Popen(command, stdout=log, stderr=log)
        _, status, usage = os.wait4(process.pid, 0)
    if status != 0:
        sys.exit(Path("log").read_text())
    return Cost(time.perf_counter() - start, usage.ru_maxrss / 1024)


def typical(costs: list[Cost]) -> Cost:
    return Cost(statistics.median(c.seconds for c in costs), statistics.median(c.megabytes for c in costs))


def compare(title: str, ours: Call, theirs: Call, repeats: int) -> None:
    """The two take turns, so that a busy moment hits both."""
    pairs = [(run(*ours), run(*theirs)) for _ in range(repeats)]
    report(title, typical([pair[0] for pair in pairs]), typical([pair[1] for pair in pairs]))


def report(title: str, a: Cost, b: Cost) -> None:
    print(f"{title}: {a.seconds:.2f} s against {b.seconds:.2f} s, ratio {a.seconds / b.seconds:.2f}, "
          f"{a.seconds - b.seconds:+.2f} s, {a.megabytes - b.megabytes:+.0f} MB", flush=True)


def affine(layer: str) -> Call:
    return "native:affinetransform", {"INPUT": layer, "DELTA_X": -20, "SCALE_X": 0.7, "OUTPUT": "affine.gpkg"}


def read(path: Path | str) -> list[Row]:
    return rows_of(Path(path))


def to_geopackage(name: str, kind: str) -> str:
    subprocess.run(["ogr2ogr", f"{name}.gpkg", f"{name}.csv", "-a_srs", "EPSG:4326", "-nlt", kind, "-oo",
                    "X_POSSIBLE_NAMES=lon", "-oo", "Y_POSSIBLE_NAMES=lat", "-oo", "KEEP_GEOM_COLUMNS=NO"], check=True)
    return f"{name}.gpkg"


def time_rectify() -> None:
    subprocess.run([sys.argv[2]], check=True)
    ancient, modern = to_geopackage("ancient", "POINT"), to_geopackage("modern", "POINT")
    layers: dict[str, object] = {"ANCIENT": ancient, "MODERN": modern, "OUTPUT": "out.gpkg"}
    compare("rectify, catalogue-sized", ("ptolemy:rectify", layers), affine(ancient), 7)


def time_geography(folder: Path) -> None:
    layers: dict[str, object] = {"ANCIENT": folder / "ancient.csv", "MODERN": folder / "identifications.csv"}
    compare("rectify, the Geography", ("ptolemy:rectify", {**layers, "OUTPUT": "out.gpkg"}), affine("ancient.gpkg"), 5)
    validation: dict[str, object] = {**layers, "OUTPUT": "out.gpkg"}
    compare("crossvalidate, the Geography, two cores against one", ("ptolemy:crossvalidate", validation),
            ("ptolemy:crossvalidate", {**validation, "THREADS": 1}), 1)


def time_identify(title: str, ancient: Path, gazetteer: Path) -> None:
    """The shipped model runs identify and rectify in one process."""
    model = Path(os.environ["QGIS_PLUGINPATH"], "ptolemy_rectify", "models", "identify_rectify.model3")
    parameters: dict[str, object] = {"ANCIENT": ancient, "GAZETTEER": gazetteer, "identify:OUTPUT": "matches.gpkg",
                                     "rectify:OUTPUT": "out.gpkg"}
    compare(f"identify and rectify, {title}", (str(model), parameters), affine("ancient.gpkg"), 3)


def time_study(ancient: Path, gazetteer: Path) -> None:
    runs = []
    for _ in range(5):
        Path("study.gpkg").unlink(missing_ok=True)
        first = run("ptolemy:study", {"ANCIENT": ancient, "GAZETTEER": gazetteer, "STUDY": "study.gpkg"})
        subprocess.run(["ogrinfo", "-q", "study.gpkg", "-sql",
                        "INSERT INTO decisions (geom, id, decision) SELECT geom, id, "
                        "'rejected' FROM atlas WHERE name LIKE 'Londinion%'"], check=True)
        runs.append((first, run("ptolemy:study", {"STUDY": "study.gpkg"}), run(*affine("ancient.gpkg"))))
    first, again, peer = (typical(list(own)) for own in zip(*runs))
    report("a new study", first, peer)
    report("the study after one decision", again, peer)
    atlas: dict[str, object] = {"INPUT": "study.gpkg|layername=places", "OUTPUT": "atlas.gpkg",
                                "OUTLINES": "outlines.gpkg", "PAGE": "atlas.html"}
    compare("atlas without sheets", ("ptolemy:atlas", atlas), affine("ancient.gpkg"), 3)
    print(f"atlas with sheets: {run('ptolemy:atlas', {**atlas, 'SHEETS': 'atlas.pdf'}).seconds:.0f} s; "
          f"its page has {os.path.getsize('atlas.html') / 1e6:.1f} MB")


def overlaid(source: Path, key: str, copies: int) -> Path:
    """Each row so many times, under new ids and a few hundred metres apart."""
    rows, target = read(source), Path(f"{copies}_{source.name}")
    with open(target, "w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, list(rows[0]))
        writer.writeheader()
        for copy in range(copies):
            writer.writerows({**row, key: f"{copy}{row[key]}", "lon": f"{float(row['lon']) + 0.003 * copy:.6f}"}
                             for row in rows)
    return target


def time_copies(folder: Path) -> None:
    costs = []
    for copies in (1, 10):
        costs.append(run("ptolemy:study", {"ANCIENT": overlaid(folder / "ancient.csv", "id", copies),
                                           "GAZETTEER": overlaid(folder / "gazetteer.csv", "pleiades", copies),
                                           "STUDY": f"copies_{copies}.gpkg"}))
    report(f"a study of ten overlaid copies in {costs[1].megabytes:.0f} MB, against one", costs[1], costs[0])


def measure_apply_model(folder: Path) -> None:
    """Moves a point beside each unidentified place, just too far off to be taken for that place."""
    run("ptolemy:rectify", {"ANCIENT": folder / "ancient.csv", "MODERN": folder / "identifications.csv",
                            "OUTPUT": "places.csv", "MODEL": "model.json"})
    lost = [row for row in read("places.csv") if row["status"] == "unidentified"]
    Path("beside.csv").write_text("lon,lat\n" + "".join(
        f"{float(row['lon_used']) + 0.001:.6f},{row['lat_used']}\n" for row in lost))
    run("ptolemy:applymodel", {"INPUT": "beside.csv", "MODEL": "model.json", "OUTPUT": "moved.csv"})
    km = [km_between(*({"lon": row["lon_rect"], "lat": row["lat_rect"]} for row in pair))
          for pair in zip(lost, read("moved.csv"))]
    print(f"applymodel beside an unidentified place: a median of {statistics.median(km):.0f} km from it")


def time_rotate() -> None:
    for kind, size in (("LINESTRING", 1000), ("POINT", 1)):
        with open(f"{kind}.csv", "w") as file:
            file.write("id,WKT\n")
            for first in range(0, 1_000_000, size):
                vertices = (f"{20 + i / 1e5} {55 + math.sin(i / 300)}" for i in range(first, first + size))
                file.write(f'{first},"{kind}({",".join(vertices)})"\n')
        layer = to_geopackage(kind, kind)
        turn = {"INPUT": layer, "PIVOT_LON": 18, "PIVOT_LAT": 58.5, "ANGLE": -80, "OUTPUT": "out.gpkg"}
        repeats = 7 if size > 1 else 3
        compare(f"rotate, a million vertices in {kind.lower()}s", ("ptolemy:rotate", turn), affine(layer), repeats)


def check_numerals(folder: Path) -> None:
    run("ptolemy:importtable", {"INPUT": folder / "numerals.csv", "OUTPUT": "numerals.csv"})
    key = {row["id"]: row for row in read(folder / "ancient.csv")}
    equal = sum(all(abs(float(row[axis]) - float(key[row["id"]][axis])) < 1e-6 for axis in ("lon", "lat"))
                for row in read("numerals.csv"))
    print(f"Greek numerals: {equal} of {len(read(folder / 'numerals.csv'))} rows equal the catalogue")


def measure_suggest(folder: Path) -> None:
    """Withholds each tenth of the links in turn, and looks for the linked site among the suggestions."""
    links = read(folder / "modern.csv")
    layers: dict[str, object] = {"ANCIENT": folder / "ancient.csv", "MODERN": "known.csv", "OUTPUT": "world.gpkg"}
    search: dict[str, object] = {"INPUT": "world.gpkg", "GAZETTEER": folder / "gazetteer.csv"}
    ranks: dict[bool, list[int]] = {True: [], False: []}
    for fold in range(10):
        with open("known.csv", "w", encoding="utf-8", newline="") as file:
            writer = csv.DictWriter(file, list(links[0]))
            writer.writeheader()
            writer.writerows(link for i, link in enumerate(links) if i % 10 != fold)
        run("ptolemy:rectify", layers)
        for names, found in ranks.items():
            run("ptolemy:suggest", {**search, "USE_NAMES": names, "COUNT": 5, "OUTPUT": "suggested.csv"})
            rank = {(row["id"], row["pleiades"]): int(row["rank"]) for row in read("suggested.csv")}
            found += [rank.get((link["id"], link["pleiades"]), 0) for link in links[fold::10]]
    for names, found in ranks.items():
        print(f"suggest {'with' if names else 'without'} names: first for {found.count(1) / len(found):.1%}, "
              f"among five for {1 - found.count(0) / len(found):.1%} of {len(found)} links")
    compare("suggest, whole catalogue", ("ptolemy:suggest", {**search, "OUTPUT": "out.gpkg"}), affine("world.gpkg"), 5)


def main() -> None:
    time_rectify()
    time_rotate()
    if len(sys.argv) > 3:
        cleaned, downloads = Path(sys.argv[3]) / "oikoumene", Path(sys.argv[3]) / "downloads"
        published = downloads / "geography-full.tsv", downloads / "pleiades" / "places.csv"
        time_geography(cleaned)
        time_identify("cleaned files", cleaned / "ancient.csv", cleaned / "gazetteer.csv")
        time_identify("downloads", *published)
        time_study(*published)
        time_copies(cleaned)
        measure_apply_model(cleaned)
        check_numerals(cleaned)
        measure_suggest(cleaned)


if __name__ == "__main__":
    main()
