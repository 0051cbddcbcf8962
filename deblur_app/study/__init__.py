"""The Study page: many runs at once, five worked studies, and either saved whole."""
