tosca_definitions_version: tosca_simple_yaml_1_3
description: Ships a router (TMF700) and activates it (TMF640). Bind the targets shipping and activation first.
metadata:
  name: home-router
  UUID: 0b6f3c52-7d1e-4a89-b3c4-5e2f9a1d7c03
topology_template:
  inputs:
    address: { type: string, description: Where the router goes }
    model: { type: string, default: HR-100 }
  node_templates:
    ship:
      type: trunkline.nodes.Interaction
      properties:
        target: shipping
        operation: createShippingOrder
        body: |
          {
            "placeTo": {"role": "delivery", "name": inputs.address},
            "shippingOrderItem": [{"id": "1", "action": "add", "product": {"id": inputs.model}}]
          }
        wait_for:
          event: ShippingOrderStateChangeEvent
          when: event.event.shippingOrder.status = "delivered"
          fail_when: 'event.event.shippingOrder.status = "lost" ? "the parcel was lost"'
        outputs:
          serial_number: event.event.shippingOrder.shippingOrderCharacteristic[name = "serialNumber"].value
        undo:
          operation: patchShippingOrder
          path: { id: reply.id }
          body: |
            {"status": "returned"}
    activate:
      type: trunkline.nodes.Interaction
      requirements: [{ dependency: ship }]
      properties:
        target: activation
        operation: createService
        body: |
          {
            "name": service.name,
            "state": "active",
            "serviceSpecification": {"id": "home-router"},
            "serviceCharacteristic": [{"name": "serialNumber", "value": nodes.ship.serial_number}]
          }
        undo:
          operation: deleteService
          path: { id: reply.id }
