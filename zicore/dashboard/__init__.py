"""What the pages share. Only this package, the pages and app.py import Streamlit."""
