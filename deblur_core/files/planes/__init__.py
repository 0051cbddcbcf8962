"""Files of several planes: stacks, channels, pages and frames."""
