"""Follows the manual's walk on the real downloads, and holds its results to their floors.

Usage: walk.py QGIS_PROCESS PLUGIN_FOLDER DATA_FOLDER, in a scratch folder and a profile that has the plugin.
"""

import sqlite3
import subprocess
import sys
from contextlib import closing
from pathlib import Path

from answer_key import AnswerKey, read, share_inside, share_on_rivers


class Walk:
    def __init__(self, qgis_process: str, plugin: Path, data: Path) -> None:
        self.qgis_process, self.plugin, self.downloads = qgis_process, plugin, data / "downloads"
        self.data, self.key = data, AnswerKey(data)
        self.failures = 0

    def check(self, title: str, value: float, floor: float) -> None:
        self.failures += value < floor
        print(f"{'ok    ' if value >= floor else 'FAILED'} {title}: {value:.6g} (at least {floor:g})", flush=True)

    def run(self, algorithm: str, **parameters: object) -> None:
        arguments = [f"{key.replace('__', ':')}={value}" for key, value in parameters.items()]
        done = subprocess.run([self.qgis_process, "run", algorithm, "--", *arguments], capture_output=True, text=True)
        if done.returncode != 0:
            sys.exit(done.stdout + done.stderr)

    def check_missed(self, title: str, value: float, target: float, reached: float) -> None:
        """For a target that docs/benchmarks.md reports as missed. The figure must get no worse than `reached`."""
        self.check(f"{title}, {'which MISSES its' if value < target else 'with a'} target of {target}", value, reached)

    def score_pleiades(self, ancient: Path) -> None:
        found = read(Path("matches.csv"))
        print(f"{len(found)} places are matched in Pleiades.")
        whole, untuned = self.key.score(found, self.key.known), self.key.score(found, self.key.untuned)
        self.check_missed("% recovered", whole.recovered, 85, 80)
        self.check("% right", whole.right, 95)
        self.check_missed("Provinces not tuned on, % recovered", untuned.recovered, 78, 71)
        self.check("Provinces not tuned on, % right", untuned.right, 93)
        self.check(f"{len(self.key.mouths)} mouths, % recovered", self.key.score(found, self.key.mouths).recovered, 37)
        self.key.print_calibration(found)
        self.run("ptolemy:rectify", ANCIENT=ancient, MODERN=self.data / "oikoumene" / "identifications.csv",
                 OUTPUT="scholars.csv")
        scholars = read(Path("scholars.csv"))
        self.key.print_misses(found, scholars)
        inside = share_inside(scholars, read(self.data / "oikoumene" / "cited.csv"))
        self.check_missed("% of the second key's towns inside their ellipses", inside * (inside <= 85), 70, 64)

    def score_dare(self) -> None:
        self.run("ptolemy:identify", ANCIENT=self.downloads / "geography-full.tsv",
                 GAZETTEER=self.downloads / "dare.csv", OUTPUT="dare_matches.csv")
        found = read(Path("dare_matches.csv"))
        score = self.key.score(found, self.key.known)
        self.check(f"DARE recovers {score.recovered:.1f}%; % right", score.right, 93)
        self.key.print_calibration(found)

    def whole_geography(self) -> None:
        ancient, places = self.downloads / "geography-full.tsv", self.downloads / "pleiades" / "places.csv"
        self.run("ptolemy:identify", ANCIENT=ancient, GAZETTEER=places, OUTPUT="matches.csv",
                 CANDIDATES="others.csv")
        self.score_pleiades(ancient)
        self.run("ptolemy:rectify", ANCIENT=ancient, MODERN="matches.csv", CANDIDATES="others.csv", OUTPUT="places.csv",
                 MAP="map.png")
        rectified = read(Path("places.csv"))
        self.check("Coordinates read as in the answer key", sum(
            rectified[key]["emended"] == "1"
            or all(abs(float(rectified[key][f"{axis}_used"]) - float(row[axis])) < 1e-6 for axis in ("lon", "lat"))
            for key, row in self.key.catalogue.items()), len(self.key.catalogue))
        self.check("Bytes of the map", Path("map.png").stat().st_size, 50_000)

        self.run(str(self.plugin / "models" / "identify_rectify.model3"), ANCIENT=ancient, GAZETTEER=places,
                 identify__OUTPUT="model_matches.csv", identify__CANDIDATES="candidates.gpkg",
                 rectify__OUTPUT="model_places.csv", rectify__REPORT="report.html", rectify__MAP="map.pdf")
        by_model = read(Path("model_places.csv"))
        self.check("Places that the shipped model puts at the same spot", sum(
            abs(float(by_model[key]["lat_rect"]) - float(row["lat_rect"])) < 1e-4 for key, row in rectified.items()),
            len(rectified))

        self.run("ptolemy:study", ANCIENT=ancient, GAZETTEER=places, STUDY="geography.gpkg")
        with closing(sqlite3.connect("geography.gpkg")) as study:
            shown = {key: {"lon": lon, "lat": lat} for key, lon, lat in study.execute("SELECT id, lon, lat FROM atlas")}
            self.check_missed("Mouths that a study shows within 10 km, %",
                              self.key.score(shown, self.key.mouths).recovered, 65, 57)
            self.check("Places that are emended", study.execute("SELECT sum(emended) FROM atlas").fetchone()[0], 23)
            self.check("% of the named points of great rivers that lie within 15 km of them",
                       share_on_rivers(study, self.plugin / "page" / "base_map.gpkg"), 85)
            self.check("Places that a study puts at the same spot", sum(
                abs(lat - float(rectified[key]["lat_rect"])) < 1e-4
                for key, lat in study.execute("SELECT id, lat_rect FROM places")), len(rectified))

    def calibrate_fit(self) -> None:
        """Withholds each fifth of the scholars' sites, and puts them on record as rivals, which are only weighed."""
        cleaned = self.data / "oikoumene"
        header, *rows = (cleaned / "identifications.csv").read_text().splitlines()
        fits: list[float] = []
        for fold in range(5):
            Path("known.csv").write_text("\n".join([header, *(row for n, row in enumerate(rows) if n % 5 != fold)]))
            Path("rivals.csv").write_text("\n".join([f"{header},decision", *(f"{row},rival" for row in rows[fold::5])]))
            self.run("ptolemy:study", ANCIENT=cleaned / "ancient.csv", MODERN="known.csv", DECISIONS="rivals.csv",
                     STUDY=f"fold{fold}.gpkg")
            with closing(sqlite3.connect(f"fold{fold}.gpkg")) as study:
                fits += [fit for fit, in study.execute("SELECT fit FROM candidates WHERE rival")]
        shares = {limit: 100 * sum(fit < limit for fit in fits) / len(fits) for limit in (0.01, 0.05, 0.2, 0.5)}
        print(f"Of {len(fits)} withheld sites, fit is below", *(f"{k}: {share:.1f}%" for k, share in shares.items()))
        self.check("% of them that do not contradict their neighbours", 100 - shares[0.01], 96)

    def editions(self) -> None:
        greek, english = self.downloads / "geography-full.tsv", self.downloads / "topostext.txt"
        places = self.downloads / "pleiades" / "places.csv"
        self.run("ptolemy:study", ANCIENT=greek, VARIANTS=english, GAZETTEER=places, STUDY="both.gpkg")
        self.run("ptolemy:study", ANCIENT=english, GAZETTEER=places, STUDY="english.gpkg")
        with closing(sqlite3.connect("english.gpkg")) as study:
            self.check("Matches of the English text alone",
                       study.execute("SELECT count(*) FROM atlas WHERE located_by = 'matched'").fetchone()[0], 2500)
        with closing(sqlite3.connect("both.gpkg")) as study:
            def count(condition: str) -> int:
                return int(study.execute(f"SELECT count(*) FROM places WHERE {condition}").fetchone()[0])

            self.check("% of Smith's places that are joined to it",
                       100 * count("record LIKE '%\"witnesses\"%'") / len(self.key.catalogue), 97)
            self.check("Places that regain their sign for south", count("lat_used < 0 AND lat + 0 > 0"), 15)
            self.check("Points of Thule, each on a spot of its own", study.execute(
                "SELECT count(DISTINCT lon || lat) FROM atlas WHERE label LIKE 'Thule%'").fetchone()[0], 5)
            self.check("Carthage and New Carthage", count("site LIKE 'Carthago%' AND located_by = 'matched'"), 2)
            found = {key: {"lon": lon, "lat": lat} for key, lon, lat in study.execute(
                "SELECT id, lon, lat FROM atlas WHERE located_by = 'matched'")}
        whole, untuned = self.key.score(found, self.key.known), self.key.score(found, self.key.untuned)
        self.check_missed(f"Both editions, {len(found)} matches, % recovered", whole.recovered, 85, 81.5)
        self.check("Both editions, % right", whole.right, 95)
        print(f"Provinces not tuned on: {untuned.recovered:.1f}% recovered, {untuned.right:.1f}% right")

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
    walk.calibrate_fit()
    walk.editions()
    walk.score_dare()
    walk.recensions()
    sys.exit(1 if walk.failures else 0)
