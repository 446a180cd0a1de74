debian openssh-server
python_environment salt salt==3008.4
