"""Goes through onapsdk's A&AI calls, and prints what it read back."""

import json

from onapsdk.aai.bulk import AaiBulk, AaiBulkRequest
from onapsdk.aai.business import Customer, OwningEntity
from onapsdk.aai.cloud_infrastructure import CloudRegion, Complex
from onapsdk.exceptions import RelationshipNotFound

seen = {}

Customer.create("inventory", "First name", "INFRA", service_subscriptions=["vpn"])
Customer.update("inventory", "Renamed", "INFRA")
customer = Customer.get_by_global_customer_id("inventory")
seen["customer"] = [customer.subscriber_name, [each.service_type for each in customer.service_subscriptions]]

site = Complex.create(
    "site", name="site", physical_location_type="hut", street1="1", city="c", postal_code="0", country="x", region="r"
)
region = CloudRegion.create("sdk", "Edge", False, False, cloud_type="openstack")
region.link_to_complex(site)
region.add_tenant("t1", "tenant one")
region.add_availability_zone("az1", "kvm")
region.add_esr_system_info("e1", "admin", "secret", "VIM")
seen["region"] = [
    region.complex.physical_location_id,
    [each.name for each in region.availability_zones],
    [each.user_name for each in region.esr_system_infos],
]
seen["complexes"] = Complex.count()

subscription = customer.get_service_subscription_by_service_type("vpn")
subscription.link_to_cloud_region_and_tenant(region, region.get_tenant("t1"))
seen["subscriptionRestsOn"] = [next(subscription.cloud_regions).cloud_region_id, next(subscription.tenants).name]

OwningEntity.create("an owner", "oe-1")
seen["owningEntity"] = OwningEntity.get_by_owning_entity_name("an owner").owning_entity_id

region.unlink_complex(site)
try:
    seen["relationshipsAfterUnlinking"] = [each.related_to for each in site.relationships]
except RelationshipNotFound:
    seen["relationshipsAfterUnlinking"] = []

bulk = AaiBulk()
requests = [
    AaiBulkRequest("put", "/business/projects/project/one", "{}"),
    AaiBulkRequest("put", "/business/customers/customer/nameless", "{}"),
    AaiBulkRequest("put", "/business/projects/project/two", "{}"),
]
seen["bulk"] = [each.status_code for each in bulk.single_transaction(requests)]
seen["bulkFailures"] = [each.uri for each in bulk.failed_requests]

customer.delete_subscribed_service(customer.get_service_subscription_by_service_type("vpn"))
Customer.get_by_global_customer_id("inventory").delete()
region.get_tenant("t1").delete()
CloudRegion.get_by_id("sdk", "Edge").delete()
Complex.get_by_physical_location_id("site").delete()
OwningEntity.get_by_owning_entity_id("oe-1").delete()
seen["left"] = [each.cloud_region_id for each in CloudRegion.get_all() if each.cloud_owner == "sdk"] + [
    each.global_customer_id for each in Customer.get_all() if each.global_customer_id == "inventory"
]

print(json.dumps(seen))
