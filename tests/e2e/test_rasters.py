"""A warped scan looks in QGIS as the scan did."""

import shutil

import numpy
import pytest
from osgeo import gdal

from helpers import FAULTS, PAPER, features, write

WEST, EAST = (22.5, 59.5), (26.5, 59.5)


@pytest.fixture
def model(run):
    run("rectify", **PAPER, PREDICTION="collocation", OUTPUT="places.gpkg", MODEL="model.json")
    run("applymodel", INPUT=write("probes.csv", [dict(lon=lon, lat=lat) for lon, lat in (WEST, EAST)]),
        MODEL="model.json", OUTPUT="probes.gpkg")
    return [row["geometry"].GetPoint_2D() for row in features("probes.gpkg")]


def rendered(layer, points):
    """The colours that QGIS draws at the points, and in the corner of the layer's extent."""
    from qgis.core import QgsMapRendererSequentialJob, QgsMapSettings, QgsRasterLayer
    from qgis.PyQt.QtCore import QSize
    from qgis.PyQt.QtGui import QColor
    layer = layer if isinstance(layer, QgsRasterLayer) else QgsRasterLayer(str(layer))
    settings = QgsMapSettings()
    settings.setLayers([layer])
    settings.setOutputSize(QSize(400, 400))
    settings.setExtent(layer.extent())
    settings.setBackgroundColor(QColor(255, 0, 255))
    job = QgsMapRendererSequentialJob(settings)
    job.start()
    job.waitForFinished()
    extent = layer.extent().buffered(-0.1)
    pixels = [settings.mapToPixel().transform(*point) for point in [*points, (extent.xMinimum(), extent.yMaximum())]]
    return [job.renderedImage().pixelColor(int(p.x()), int(p.y())).getRgb()[:3] for p in pixels]


def scan(kind, west, east, options=(), colours=None, no_data=None):
    raster = gdal.GetDriverByName("GTiff").Create("scan.tif", 160, 60, len(west), kind, list(options))
    raster.SetGeoTransform((16, 0.1, 0, 63, 0, -0.1))
    if colours:
        palette = gdal.ColorTable()
        for index, colour in enumerate(colours):
            palette.SetColorEntry(index, colour)
        raster.GetRasterBand(1).SetColorTable(palette)
    for band, (left, right) in enumerate(zip(west, east), 1):
        values = numpy.tile(numpy.repeat([left, right], 80), (60, 1)).astype(float)
        values[:3, :3], values[-3:, -3:] = (left * 0.8, right * 1.1) if max(left, right) > 255 else (left, right)
        raster.GetRasterBand(band).WriteArray(values)
        if no_data is not None:
            raster.GetRasterBand(band).SetNoDataValue(no_data)
    return "scan.tif"


LAYOUTS = {
    "grey": (gdal.GDT_Byte, [90], [200]),
    "grey with alpha": (gdal.GDT_Byte, [90, 255], [200, 0], ["ALPHA=YES"]),
    "grey of 16 bits": (gdal.GDT_UInt16, [30000], [50000]),
    "floats": (gdal.GDT_Float32, [700.5], [900.5]),
    "one bit": (gdal.GDT_Byte, [0], [1], ["NBITS=1"]),
    "white is zero": (gdal.GDT_Byte, [0], [200], ["PHOTOMETRIC=MINISWHITE"]),
    "colour": (gdal.GDT_Byte, [200, 180, 20], [10, 60, 220]),
    "colour with alpha": (gdal.GDT_Byte, [200, 180, 20, 255], [10, 60, 220, 128], ["PHOTOMETRIC=RGB", "ALPHA=YES"]),
    "colour with no data": (gdal.GDT_Byte, [200, 180, 20], [255, 255, 255], [], None, 255),
    "colour of 16 bits": (gdal.GDT_UInt16, [50000, 40000, 9000], [3000, 20000, 55000], ["PHOTOMETRIC=RGB"]),
    "JPEG": (gdal.GDT_Byte, [200, 180, 20], [10, 60, 220], ["COMPRESS=JPEG", "PHOTOMETRIC=YCBCR", "TILED=YES"]),
    "CMYK": (gdal.GDT_Byte, [200, 0, 20, 0], [0, 160, 220, 30], ["PHOTOMETRIC=CMYK"]),
    "palette": (gdal.GDT_Byte, [0], [1], [], [(250, 240, 200), (0, 90, 200)]),
    "palette with no data": (gdal.GDT_Byte, [0], [1], [], [(250, 240, 200), (0, 90, 200)], 1),
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_usual_layout_keeps_its_look(run, model, layout):
    source = scan(*LAYOUTS[layout])
    run("warpraster", INPUT=source, MODEL="model.json", OUTPUT="warped.tif")
    *colours, surround = rendered("warped.tif", model)
    assert numpy.abs(numpy.subtract(colours, rendered(source, [WEST, EAST])[:2])).max() <= 2
    assert colours[0] != colours[1] and surround == (255, 0, 255)


def test_the_rasters_that_users_brought(run, model):
    for name in ("paletted", "gcps-only"):
        source = shutil.copy(FAULTS / f"{name}.tif", ".")
        assert "outside" not in run("warpraster", INPUT=source, MODEL="model.json", OUTPUT=f"w-{name}.tif")["log"]
        assert rendered(f"w-{name}.tif", model) == rendered(source, [WEST, EAST])[:2] + [(255, 0, 255)]
    log = run("warpraster", INPUT=shutil.copy(FAULTS / "already-modern.tif", "."), MODEL="model.json",
              OUTPUT="warped.tif")["log"]
    assert "outside the model's ancient extent" in log and "modern degrees already" in log


def test_a_loaded_result_is_shown_anew(run, model):
    from qgis.core import QgsProject, QgsRasterLayer
    run("warpraster", INPUT=scan(*LAYOUTS["grey"]), MODEL="model.json", OUTPUT="warped.tif")
    layer = QgsProject.instance().addMapLayer(QgsRasterLayer("warped.tif", "Mine"))
    rendered(layer, model)
    run("warpraster", INPUT=scan(*LAYOUTS["colour"]), MODEL="model.json", OUTPUT="warped.tif")
    assert rendered(layer, model)[:2] == [(200, 180, 20), (10, 60, 220)] and layer.name() == "Mine"
    QgsProject.instance().clear()


def test_gdals_threads_do_not_hang_it(cli, model):
    done = cli("warpraster", prefix=("env", "GDAL_NUM_THREADS=2", "timeout", "120"), INPUT=scan(*LAYOUTS["colour"]),
               MODEL="model.json", OUTPUT="warped.tif")
    assert done.status == 0 and gdal.Open("warped.tif").ReadAsArray().max() == 255
