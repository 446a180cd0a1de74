"""Goes through every call of the SDK's CPS module, and prints what it saw. The argument is a YANG file."""
import json
import sys

from onapsdk.cps import Dataspace
from onapsdk.exceptions import ResourceNotFound

seen = {}
Dataspace.create("sdk")
dataspace = Dataspace.get_dataspace("sdk")
with open(sys.argv[1], "rb") as model:
    schema_set = dataspace.create_schema_set("sites", model.read())
seen["modules"] = [module.name for module in schema_set.module_refences]

dataspace.create_anchor(schema_set, "north")
dataspace.create_anchor(schema_set, "south")
seen["anchors"] = [anchor.name for anchor in dataspace.get_anchors()]

anchor = dataspace.get_anchor("north")
anchor.create_node(json.dumps({"site": {"name": "north", "rack": [{"id": "a"}, {"id": "gone"}]}}))
anchor.add_list_node("/site", json.dumps({"rack": [{"id": "b", "door": {"locked": True}}]}))
anchor.update_node("/site", json.dumps({"rack": [{"id": "b", "height": 42}]}))
anchor.replace_node("/site", json.dumps({"rack": [{"id": "a", "tags": ["cold"]}]}))
anchor.delete_nodes("/site/rack[@id='gone']")
anchor.delta(json.dumps({"site": {"name": "other"}}))
seen["site"] = anchor.get_node("/site", descendants=1)
seen["query"] = anchor.query_node("//rack[@height>40]", include_descendants=True)

anchor.delete()
dataspace.delete_anchor("south")
schema_set.delete()
dataspace.delete()
try:
    Dataspace.get_dataspace("sdk")
except ResourceNotFound:
    seen["deleted"] = True
print(json.dumps(seen))
