heat_template_version: '2016-10-14'
description: The syslog server

parameters:
  vnf_name: { type: string }
  network: { type: string }
  data_volume_id: { type: string, description: An output of the volume group }
  flavor: { type: string, default: m1.small }
  image: { type: string, default: debian-13 }

resources:
  server:
    type: OS::Nova::Server
    properties:
      name: { get_param: vnf_name }
      image: { get_param: image }
      flavor: { get_param: flavor }
      networks: [{ network: { get_param: network } }]
      user_data_format: RAW
      user_data: { get_file: cloud-init.txt }
  attachment:
    type: OS::Cinder::VolumeAttachment
    properties:
      instance_uuid: { get_resource: server }
      volume_id: { get_param: data_volume_id }
