"""One module a result of the paper. Steps come back as plain data; nothing here draws."""
