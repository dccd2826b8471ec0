"""General numerical methods: arrays in, arrays out. They see a model only as a `System`."""
