"""Renames a zip after the QGIS and the system that it was built for.

Usage: name_zip.py FOLDER_WITH_THE_ZIP SYSTEM
"""

import json
import sys
import zipfile
from pathlib import Path


def main(folder: Path, system: str) -> None:
    archive, = folder.glob("ptolemy_rectify-*.zip")
    with zipfile.ZipFile(archive) as plugin:
        build = json.loads(plugin.read("ptolemy_rectify/build.json"))
    qgis = f"{build['qgis'] // 10000}.{build['qgis'] // 100 % 100}.{build['qgis'] % 100}"
    print(archive.rename(archive.with_name(f"{archive.stem}-qgis-{qgis}-{system}-{build['processor']}.zip")))


if __name__ == "__main__":
    main(Path(sys.argv[1]), sys.argv[2])
