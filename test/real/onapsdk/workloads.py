"""Takes a chart through k8splugin. The argument is a folder with the files kubeconfig and chart."""

import json
import sys
from pathlib import Path

from onapsdk.k8s import CloudRegion, Definition, Instance, InstantiationParameter

folder = Path(sys.argv[1])
region = CloudRegion.create("sdk", "owner", (folder / "kubeconfig").read_bytes())
definition = Definition.create("sdk", "1")
definition.upload_artifact((folder / "chart").read_bytes())
profile = definition.create_profile("sdk", "sdk", "1.31")
definition.create_configuration_template("whole")
instance = Instance.create("sdk", "sdk", "sdk", "1")
instance = instance.upgrade("sdk", "sdk", "sdk", "1", [InstantiationParameter("greeting", "upgraded")])
greetings: list[str] = []


def look() -> None:
    greetings.append(instance.query_status("ConfigMap", "v1").resources_status[0].status["data"]["greeting"])


look()
configuration = instance.create_configuration("c", "whole", {"greeting": "one"})
configuration.tag_config_version("first")
configuration.update({"greeting": "two"})
look()
configuration.rollback_to(None, "first")
look()
versions = [each.config_version for each in configuration.get_config_versions()]
configuration.create_delete_version()
look()
configuration.update({"greeting": "stays"})
configuration.delete_without_resources()
look()
result = {
    "kubeconfig": region.connectivity_info.kubeconfig,
    "greetings": greetings,
    "versions": versions,
    "configurations": [each.name for each in instance.get_all_configurations()],
}
for resource in (instance, profile, definition, region):
    resource.delete()
print(json.dumps(result))
