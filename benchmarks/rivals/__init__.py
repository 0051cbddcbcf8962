"""Pages to measure Explore against. They run with Streamlit's default settings."""
