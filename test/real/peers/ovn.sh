debian ovn-central
