debian libyang2-tools
python_environment pyang pyang==2.7.1
