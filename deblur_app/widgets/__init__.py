"""Building blocks for pages: the viewer, sliders, charts, tables and plain inputs."""
