"""The public analyses, and the models that they build from a site."""
