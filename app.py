"""The dashboard: `streamlit run app.py`."""

from zicore.dashboard.navigation import navigation

navigation().run()
