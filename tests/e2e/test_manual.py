"""The manual against the provider."""

import re
import runpy

from helpers import LAYERS, PAPER, ROOT, SCOTLAND, TURN, named_world, open_layer, table, write

DOCS = ROOT / "docs"


def test_parameters_page_is_current_and_everything_has_help(qgis):
    provider = qgis.processingRegistry().providerById("ptolemy")
    page = runpy.run_path(str(DOCS / "write_parameters.py"))["page"]
    assert (DOCS / "parameters.md").read_text(encoding="utf-8") == page(provider), "Run scripts/reference."
    for algorithm in provider.algorithms():
        assert all(parameter.help() for parameter in algorithm.parameterDefinitions()), algorithm.name()


def documented_fields():
    """{(algorithm, output): names}, from headings such as "### rectify: OUTPUT, CORRECTED" and their tables."""
    found = {}
    text = (DOCS / "fields.md").read_text(encoding="utf-8")
    for algorithm, outputs, body in re.findall(r"^### (\w+): (.*)\n((?:(?!#).*\n)*)", text, re.MULTILINE):
        cells = re.findall(r"^\| (.*?) \|", body, re.MULTILINE)
        names = set(re.findall("`(.*?)`", " ".join(cells)))
        found.update({(algorithm, output): names for output in outputs.split(", ")})
    return found


def test_fields_page_lists_exactly_the_fields_of_every_output(run, qgis):
    run("rectify", **PAPER, OUTPUT="rectified.gpkg", MODEL="model.json")
    points = write("points.csv", [{"x": 24, "y": 59}, {"x": 25, "y": "?"}])
    one = write("one.csv", [{"x": 24, "y": 59}])
    inputs = {
        "atlas": dict(INPUT="rectified.gpkg"),
        "applymodel": dict(INPUT=one, MODEL="model.json"), "comparedistances": LAYERS,
        "comparerotations": dict(LAYERS, HYPOTHESES=SCOTLAND / "hypotheses.csv"), "crossvalidate": LAYERS,
        "daylength": dict(INPUT=one), "distortiongrid": dict(MODEL="model.json"), "estimaterotation": LAYERS,
        "importtable": dict(INPUT=points), "residualvectors": LAYERS, "resolution": dict(INPUT=one),
        "rotate": dict(TURN, INPUT=one), "suggest": dict(INPUT="rectified.gpkg", GAZETTEER=one),
    }
    inputs["identify"], _ = named_world()
    inputs["rectify"] = dict(PAPER, PREVIOUS="rectified.gpkg", PREDICTION="units", ALPHA_INDIVIDUAL=0.2)
    passed_through = {"site", "x", "y", "pivot", "geometry"}
    passed_through |= {f"{name}_in" for name in ("lon", "lat", "pivot_lon", "pivot_lat", "angle")}
    actual = {}
    for algorithm in qgis.processingRegistry().providerById("ptolemy").algorithms():
        name = algorithm.name()
        sinks = [p.name() for p in algorithm.destinationParameterDefinitions() if p.type() == "sink"]
        if sinks and name != "loadexample":
            files = {sink: f"{name}_{sink}.gpkg" for sink in sinks}  # each once, for the reason in open_layer
            run(name, **inputs[name], **files)
            for sink, file in files.items():
                actual[name, sink] = set(open_layer(file).fields().names()) - passed_through - {"fid"}
    for sink in ("OUTPUT", "CORRECTED"):
        actual["rectify", sink] -= set(table("ancient")[0]) - {"id", "rotated"}
    for output in (("rectify", "OUTPUT"), ("rectify", "CORRECTED"), ("atlas", "OUTPUT"), ("atlas", "CONCORDANCE")):
        actual[output].add("site")  # Elsewhere that is the gazetteer's own column.
    assert documented_fields() == actual


def test_links_lead_somewhere():
    for page in (ROOT / "README.md", *DOCS.glob("*.md")):
        for target, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")):
            path = page.parent / target if target else page
            assert path.exists(), f"{page.name}: {target}"
            if anchor:
                headings = re.findall(r"^#+ (.*)", path.read_text(encoding="utf-8"), re.MULTILINE)
                assert anchor in [re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings], anchor
