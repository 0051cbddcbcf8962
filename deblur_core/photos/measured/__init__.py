"""What an instrument's images need: a standard scale, and telling them from photographs."""
