"""`streamlit`, with a worker that starts beside the server and not after the first visit.

python -m zicore.dashboard.server run app.py
"""

from zicore.jobs.pool import shared_pool

if __name__ == "__main__":
    shared_pool()

    from streamlit.web.cli import main

    main(prog_name="streamlit")
