debian python3-heat python3-keystone
