heat_template_version: '2016-10-14'
description: The volume for the logs

parameters:
  size_gb: { type: number }

resources:
  data:
    type: OS::Cinder::Volume
    properties:
      size: { get_param: size_gb }

outputs:
  data_volume_id:
    value: { get_resource: data }
