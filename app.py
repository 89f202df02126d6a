"""The dashboard: `streamlit run app.py`."""

import streamlit as st

from zicore.dashboard import head_start, navigation, server

if __name__ == "__main__":  # run as a plain script, as by Streamlit's AppTest
    navigation.main()
else:
    app = st.App(navigation.main, lifespan=head_start.lifespan, middleware=server.middleware())
