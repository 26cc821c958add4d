"""The scholars' identifications, and how the matches of identify compare with them."""

import csv
import math
import re
import sqlite3
from collections import Counter, defaultdict
from pathlib import Path
from typing import Iterable, NamedTuple

Row = dict[str, str]
RIGHT_KM = 10


def rows_of(path: Path) -> list[Row]:
    csv.field_size_limit(1 << 30)
    with open(path, encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def read(path: Path) -> dict[str, Row]:
    return {row["id"]: row for row in rows_of(path)}


def km_between(a: Row, b: Row) -> float:
    lat = math.radians(float(a["lat"]))
    return 111.2 * math.hypot((float(a["lon"]) - float(b["lon"])) * math.cos(lat), float(a["lat"]) - float(b["lat"]))


def share_inside(rectified: dict[str, Row], sites: dict[str, Row]) -> float:
    """In percent, of the sites whose places are unidentified."""
    inside = []
    for key, site in sites.items():
        place = rectified[key]
        if place["status"] == "unidentified":
            lon, lat, major, minor, azimuth = (
                float(place[name]) for name in ("lon_rect", "lat_rect", "ell_major", "ell_minor", "ell_azim"))
            east = 111.2 * (float(site["lon"]) - lon) * math.cos(math.radians(lat))
            north = 111.2 * (float(site["lat"]) - lat)
            sine, cosine = math.sin(math.radians(azimuth)), math.cos(math.radians(azimuth))
            along, across = east * sine + north * cosine, east * cosine - north * sine
            inside.append(math.hypot(along / major, across / minor) <= 1)
    return 100 * sum(inside) / len(inside)


def share_on_rivers(study: sqlite3.Connection, base_map: Path) -> float:
    """In percent, of the sources, bends, branches and confluences whose labels name one of these rivers."""
    from osgeo import ogr
    rivers = {"Danoubios": "Danube", "Rhēnos": "Rh(ein|ine)", "Rhodanos": "Rhne", "Albis": "Elbe", "Neilos": "Nile",
              "Euphratēs": "Euphrates|F[iu]rat", "Tigris": "Tigris|Dicle", "Indos": "Indus", "Gangēs": "Ganges",
              "Ouistoulas": "Vistula", "Ligeir": "Loire", "Tanais": "^Don$", "Pados": "^Po$"}
    source = ogr.Open(str(base_map))
    lines = [(row["name"] or "", row.geometry().Clone()) for row in source.GetLayer("rivers") if row.geometry()]
    near = []
    for ancient, modern in rivers.items():
        for lon, lat in study.execute(
                "SELECT lon, lat FROM atlas WHERE kind IN ('source', 'bend', 'branch', 'confluence') AND label LIKE ? "
                "AND label NOT LIKE 'Source of a branch%' AND province <> 'taprobane'", (f"% the {ancient}%",)):
            point = ogr.CreateGeometryFromWkt(f"POINT ({lon} {lat})")
            near.append(111.2 * min(line.Distance(point) for name, line in lines if re.search(modern, name)) <= 15)
    return float(100 * sum(near) / len(near))


class Score(NamedTuple):
    """In percent: of the scholars' places, and of the answers for them."""

    recovered: float
    right: float


class AnswerKey:
    def __init__(self, data: Path) -> None:
        self.pleiades = data / "downloads" / "pleiades"
        self.catalogue = read(data / "oikoumene" / "ancient.csv")
        self.known = read(data / "oikoumene" / "identifications.csv")
        sizes = Counter(self.catalogue[key]["province"] for key in self.known)
        # As in tunedProvinces() of tests/support: every second one by size.
        tuned = sorted(sizes, key=lambda province: (-sizes[province], province))[::2]
        self.untuned = [key for key in self.known if self.catalogue[key]["province"] not in tuned]
        self.mouths = [key for key in self.known if re.search("ekbol|stoma", self.catalogue[key]["name"])]

    def is_right(self, key: str, found: dict[str, Row]) -> bool:
        return key in found and km_between(found[key], self.known[key]) <= RIGHT_KM

    def score(self, found: dict[str, Row], keys: Iterable[str]) -> Score:
        asked = list(keys)
        right = sum(self.is_right(key, found) for key in asked)
        return Score(100 * right / len(asked), 100 * right / sum(key in found for key in asked))

    def print_calibration(self, found: dict[str, Row]) -> None:
        for least, most in ((0.5, 0.7), (0.7, 0.9), (0.9, 1.1)):
            band = [key for key in self.known if key in found and least <= float(found[key]["probability"]) < most]
            claimed = sum(float(found[key]["probability"]) for key in band) / len(band)
            print(f"  {len(band)} matches of probability {claimed:.2f}: {self.score(found, band).right:.0f}% right")

    def names_at_sites(self) -> dict[str, int]:
        """For each identification, how many names Pleiades has for its best attested site within 3 km."""
        names = Counter(row["place_id"] for row in rows_of(self.pleiades / "names.csv"))
        cells = defaultdict(list)
        for row in rows_of(self.pleiades / "places.csv"):
            if row["representative_latitude"]:
                site = dict(id=row["id"], lon=row["representative_longitude"], lat=row["representative_latitude"])
                cells[round(10 * float(site["lat"]))].append(site)
        return {key: max((names[site["id"]] for step in (-1, 0, 1)
                          for site in cells[round(10 * float(row["lat"])) + step]
                          if km_between(row, site) <= 3), default=0) for key, row in self.known.items()}

    def print_misses(self, found: dict[str, Row], rectified: dict[str, Row]) -> None:
        """`rectified` is the result of rectify on the scholars' identifications alone."""
        missed = [key for key in self.known if not self.is_right(key, found)]
        slips = [key for key in missed if rectified[key]["status"] == "gross_error"]
        near = [key for key in missed if key in found and km_between(found[key], self.known[key]) <= 3 * RIGHT_KM]
        print(f"  {len(missed)} misses: {sum(key not in found for key in missed)} have no answer, {len(near)} one "
              f"within {3 * RIGHT_KM} km. For {len(slips)}, rectify takes the scholars' site for a gross error.")
        sound = [key for key in self.known if rectified[key]["status"] != "gross_error"]
        print(f"  Without such sites: {self.score(found, sound).recovered:.1f}% recovered, and in the provinces not "
              f"tuned on {self.score(found, set(sound) & set(self.untuned)).recovered:.1f}%.")
        famous = [key for key, count in self.names_at_sites().items() if count >= 6]
        print(f"  Of {len(famous)} places at a site with six names or more, these are missed:")
        for key in famous:
            if key in missed:
                answer = (f"{found[key]['name']}, {km_between(found[key], self.known[key]):.0f} km off"
                          if key in found else "no answer")
                print(f"    {key} {self.catalogue[key]['name']} ({rectified[key]['status']}): {answer}")
