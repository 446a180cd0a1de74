"""Makes those of onapsdk's calls that go to SDC's external catalog. Takes a folder for the download."""

import json
import pathlib
import sys
import zipfile

from onapsdk.sdc.service import Service
from onapsdk.sdc.vf import Vf
from onapsdk.sdc.vl import Vl

folder = pathlib.Path(sys.argv[1], "download")
services = sorted(Service.get_all(), key=lambda each: each.name)
services[0].get_tosca(f"{folder}/")

print(json.dumps({
    "services": [[each.name, each.status] for each in services],
    "vfs": len(Vf.get_all()),
    "networks": len(Vl.get_all()),
    "package": zipfile.ZipFile(next(folder.rglob("*.csar"))).namelist(),
}))
