import csv
import os
import shutil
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
