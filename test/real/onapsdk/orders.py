"""Orders a service through NBI as a BSS would, and prints what it saw."""

import json

from onapsdk.aai.business import Customer
from onapsdk.nbi.nbi import Nbi, Resource, Service, ServiceOrder, ServiceSpecification

specification = next(each for each in ServiceSpecification.get_all() if each.name == "edge-firewall")
customer = Customer.create("sdk", "SDK customer", "INFRA")
order = ServiceOrder.create(customer, specification, name="from-sdk", external_id="42")
order.WAIT_FOR_SLEEP_TIME = 0.2
completed = order.wait_for_finish()
[service] = Service.get_all("sdk")
resources = list(Resource.get_all_resources())

print(json.dumps({
    "isUp": Nbi.is_status_ok(),
    "byId": ServiceSpecification.get_by_id(specification.unique_id).distribution_status,
    "hasSchema": ServiceSpecification.specification_input_schema(specification.unique_id) is not None,
    "completed": completed,
    "orders": [[each.external_id, each.state, each.customer.subscriber_name] for each in ServiceOrder.get_all()],
    "service": [service.name, service.service_specification.name, service.customer.global_customer_id],
    "resources": len(resources),
    "sameResource": repr(vars(Resource.get_specific_resource(resources[0].unique_id))) == repr(vars(resources[0])),
}))
