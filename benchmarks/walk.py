"""Follows the manual's walk on the real downloads, and holds its results to their floors.

Usage: walk.py QGIS_PROCESS PLUGIN_FOLDER DATA_FOLDER, in a scratch folder and a profile that has the plugin.
"""

import csv
import math
import subprocess
import sys
from pathlib import Path

Row = dict[str, str]
RIGHT_KM = 10


def read(path: Path) -> dict[str, Row]:
    csv.field_size_limit(1 << 30)
    with open(path, encoding="utf-8", newline="") as file:
        return {row["id"]: row for row in csv.DictReader(file)}


def km_between(a: Row, b: Row) -> float:
    lat = math.radians(float(a["lat"]))
    return 111.2 * math.hypot((float(a["lon"]) - float(b["lon"])) * math.cos(lat), float(a["lat"]) - float(b["lat"]))


class Walk:
    def __init__(self, qgis_process: str, plugin: Path, data: Path) -> None:
        self.qgis_process, self.plugin, self.downloads = qgis_process, plugin, data / "downloads"
        self.catalogue = read(data / "oikoumene" / "ancient.csv")
        self.known = read(data / "oikoumene" / "identifications.csv")
        self.failures = 0

    def check(self, title: str, value: float, floor: float) -> None:
        self.failures += value < floor
        print(f"{'ok    ' if value >= floor else 'FAILED'} {title}: {value:.6g} (at least {floor:g})", flush=True)

    def run(self, algorithm: str, **parameters: object) -> None:
        arguments = [f"{key.replace('__', ':')}={value}" for key, value in parameters.items()]
        done = subprocess.run([self.qgis_process, "run", algorithm, "--", *arguments], capture_output=True, text=True)
        if done.returncode != 0:
            sys.exit(done.stdout + done.stderr)

    def score(self, title: str, matches: Path, recovered: float, right: float) -> None:
        found = read(matches)
        answers = [km_between(found[key], row) <= RIGHT_KM for key, row in self.known.items() if key in found]
        self.check(f"{title}, % recovered", 100 * sum(answers) / len(self.known), recovered)
        self.check(f"{title}, % right", 100 * sum(answers) / len(answers), right)

    def whole_geography(self) -> None:
        ancient, places = self.downloads / "geography-full.tsv", self.downloads / "pleiades" / "places.csv"
        self.run("ptolemy:identify", ANCIENT=ancient, GAZETTEER=places, OUTPUT="matches.csv")
        self.score("Pleiades", Path("matches.csv"), 80, 93)
        self.run("ptolemy:rectify", ANCIENT=ancient, MODERN="matches.csv", OUTPUT="places.csv", MAP="map.png")
        rectified = read(Path("places.csv"))
        self.check("Coordinates read as in the answer key", sum(
            all(abs(float(rectified[key][f"{axis}_used"]) - float(row[axis])) < 1e-6 for axis in ("lon", "lat"))
            for key, row in self.catalogue.items()), len(self.catalogue))
        self.check("Bytes of the map", Path("map.png").stat().st_size, 50_000)

        self.run(str(self.plugin / "models" / "identify_rectify.model3"), ANCIENT=ancient, GAZETTEER=places,
                 identify__OUTPUT="model_matches.csv", identify__CANDIDATES="candidates.gpkg",
                 rectify__OUTPUT="model_places.csv", rectify__REPORT="report.html", rectify__MAP="map.pdf")
        by_model = read(Path("model_places.csv"))
        self.check("Places that the shipped model puts at the same spot", sum(
            abs(float(by_model[key]["lat_rect"]) - float(row["lat_rect"])) < 1e-4 for key, row in rectified.items()),
            len(rectified))

    def recensions(self) -> None:
        layers = dict(ANCIENT=self.downloads / "Omega.json", VARIANTS=self.downloads / "Xi.json")
        self.run("ptolemy:identify", **layers, GAZETTEER=self.downloads / "dare.csv", OUTPUT="iberia.csv")
        self.check("Places of Iberia matched in DARE", len(read(Path("iberia.csv"))), 200)
        self.run("ptolemy:rectify", **layers, MODERN="iberia.csv", OUTPUT="iberia_places.csv")
        self.check("Places of Iberia that take a reading of Xi", sum(
            abs(float(row["lon_used"]) - float(row["longitude_Omega"]))
            + abs(float(row["lat_used"]) - float(row["latitude_Omega"])) > 0.01
            for row in read(Path("iberia_places.csv")).values() if row["lon_used"]), 10)


if __name__ == "__main__":
    walk = Walk(sys.argv[1], Path(sys.argv[2]), Path(sys.argv[3]))
    walk.whole_geography()
    walk.recensions()
    sys.exit(1 if walk.failures else 0)
