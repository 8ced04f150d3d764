"""The description of a site: soil laws, layers, groundwater."""
