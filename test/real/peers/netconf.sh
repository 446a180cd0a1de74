debian netconfd openssh-server
