import csv
import json
import os
import re
import shutil
import zipfile
from pathlib import Path
from random import Random

from osgeo import ogr

ROOT = Path(__file__).resolve().parents[2]
SCOTLAND = ROOT / "examples" / "scotland"
FAULTS = ROOT / "tests" / "data" / "faults"
DOWNLOADS = Path(os.environ.get("PTOLEMY_DATA", ROOT.parent / "shared" / "data")) / "downloads"
QGIS_PROCESS = shutil.which(f"{shutil.which('qgis_process')}.bin") or shutil.which("qgis_process")

LAYERS = dict(ANCIENT=SCOTLAND / "ancient.csv", MODERN=SCOTLAND / "modern.csv")
TURN = dict(PIVOT_LON="18°", PIVOT_LAT="58°30′", ANGLE="-80")
PAPER = dict(**LAYERS, **TURN, ROTATED_FIELD="rotated", SCALE_LON=1.35, SCALE_LAT=1.35, UNIT_FIELD="published_unit")


def table(name):
    with open(SCOTLAND / f"{name}.csv", encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def write(path, rows, encoding="utf-8", delimiter=",", title=""):
    with open(path, "w", encoding=encoding, newline="") as file:
        file.write(title)
        writer = csv.DictWriter(file, list(rows[0]), delimiter=delimiter)
        writer.writeheader()
        writer.writerows(rows)
    return Path(path)


def features(path, layer=0):
    """The layer's rows, each with its "geometry"."""
    source = ogr.Open(str(path))
    return [{**row.items(), "geometry": row.geometry().Clone()
             if row.geometry() and not row.geometry().IsEmpty() else None}
            for row in source.GetLayer(layer)]


def by_id(path, layer=0):
    return {str(row["id"]): row for row in features(path, layer)}


def positions(path):
    return {(key, row["unit"] or "", axis): float(row[axis])
            for key, row in by_id(path).items() for axis in ("lon_rect", "lat_rect")}


def where(path, layer="places"):
    return {key: (row["status"], row["unit"], row["lon_rect"], row["lat_rect"])
            for key, row in by_id(path, layer).items()}


def entries(path, name):
    return {row["name"]: row["value"] for row in features(path, name)}


def open_layer(path, name=""):
    """By its absolute path. QGIS 3.22 caches files by name, and reads freed memory if one seems to have changed."""
    from qgis.core import QgsVectorLayer
    return QgsVectorLayer(os.path.abspath(path), name)


def point_layer(rows, kind="Point", crs="EPSG:4326", wkt=lambda row: f"POINT({row['lon']} {row['lat']})"):
    from qgis.core import QgsFeature, QgsGeometry, QgsVectorLayer
    fields = "".join(f"&field={name}:string" for name in rows[0])
    layer = QgsVectorLayer(f"{kind}?crs={crs}{fields}", "scratch", "memory")
    for row in rows:
        feature = QgsFeature(layer.fields())
        feature.setAttributes(list(row.values()))
        feature.setGeometry(QgsGeometry.fromWkt(wkt(row)))
        layer.dataProvider().addFeature(feature)
    return layer


def named_world():
    """Writes ancient.csv and gazetteer.csv with invented names. Site n is place n, for the first 100 of 140 places."""
    random = Random(1)

    def name():
        return "".join(random.choice("bdglmnprst") + random.choice("aeio") for _ in range(4)).capitalize()

    places = [{"id": n, "name": name(), "lon": random.uniform(18, 28), "lat": random.uniform(46, 52)}
              for n in range(140)]
    sites = [{"site": p["id"], "name": p["name"] + "cum", "lon": p["lon"], "lat": p["lat"]} for p in places[:100]]
    sites += [{"site": 1000 + n, "name": name(), "lon": random.uniform(10, 35), "lat": random.uniform(44, 55)}
              for n in range(300)]
    sites.append({**sites[0], "site": 999, "lon": sites[0]["lon"] + 0.8})
    ancient = [{"id": p["id"], "name": p["name"] + "kon", "province": "west" if p["lon"] < 23 else "east",
                "lon": round(1.3 * p["lon"] + 20 + random.gauss(0, 0.2), 3),
                "lat": round(p["lat"] + 2 + random.gauss(0, 0.1), 3)} for p in places]
    return dict(ANCIENT=write("ancient.csv", ancient), GAZETTEER=write("gazetteer.csv", sites)), sites


def execute(path, *statements):
    """Runs SQL on a GeoPackage, as another program would."""
    source = ogr.Open(str(path), update=1)
    for statement in statements:
        source.ExecuteSQL(statement)


def cells(path, layer=0):
    """The layer's rows without their geometry."""
    return [{key: value for key, value in row.items() if key != "geometry"} for row in features(path, layer)]


def unpack(name):
    with zipfile.ZipFile(ROOT / "tests" / "data" / name) as archive:
        archive.extractall()


def address(number):
    return f"https://example.org/places/{number}"


def decision(key, site, verdict, **more):
    """A row for DECISIONS, on a machine's proposal."""
    return {"id": key, "lon": site["lon"], "lat": site["lat"], "decision": verdict, "origin": "matched", "site_id": "",
            "note": "", "time": "", **more}


def reviewed_world():
    """named_world() with addresses, passages, and places of every grade.

    Places 10 to 12 are given, the last of them wrongly. Site 3 is accepted, 4 is rejected, 5 is doubted by its editors
    and 7 is rough. Places 20 to 29 have a namesake of their site nearby, and 121 is accepted far from where it lies.
    """
    inputs, sites = named_world()
    kinds = {"6": "Cape {}", "8": "Mouth of the {}", "9": "{} island", "122": "Source of the {}"}
    write("ancient.csv", [{**row, "name": kinds.get(row["id"], "{}").format(row["name"]),
                           "passage": f"2.{1 + n // 50}.{1 + n % 50}", "province_title": f"The {row['province']}"}
                          for n, row in enumerate(cells("ancient.csv"))])
    sites += [{**sites[n], "site": 2000 + n, "lat": sites[n]["lat"] + 0.15 + 0.02 * (n - 20)} for n in range(20, 30)]
    for site in sites:
        site.update(uri=address(site["site"]), location_precision="precise", bounding_box_wkt="")
    sites[5]["name"] += "?"
    west, south = sites[7]["lon"] - 0.05, sites[7]["lat"] - 0.05
    east, north = west + 0.6, south + 0.4
    sites[7].update(lon=west + 0.3, lat=south + 0.2, location_precision="rough", bounding_box_wkt=(
        f"POLYGON (({west} {south}, {east} {south}, {east} {north}, {west} {north}, {west} {south}))"))
    write("gazetteer.csv", sites)
    modern = [{"id": n, "name": f"Given {n}", "lon": sites[n]["lon"], "lat": sites[n]["lat"] + 3 * (n == 12)}
              for n in (10, 11, 12)]
    decisions = [decision(3, sites[3], "accepted", author="A. Reader", note="The coins"),
                 decision(4, sites[4], "rejected", author="A. Reader"),
                 decision(121, {"lon": 33, "lat": 44}, "accepted", author="A. Reader", origin="given")]
    return dict(inputs, MODERN=write("modern.csv", modern), DECISIONS=write("decisions.csv", decisions)), sites


def page_data(path):
    return json.loads(re.search(r'type="application/json">(.*?)</script>', Path(path).read_text("utf-8"), re.S)[1])


def page_places(path):
    return {place["id"]: place for place in page_data(path)["places"]}
