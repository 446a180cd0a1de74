python_environment onapsdk onapsdk==14.6.0
python_environment schemathesis schemathesis==4.32.5
