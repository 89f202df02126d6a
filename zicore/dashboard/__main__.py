"""`streamlit`, with a worker that loads the engine on another core while Streamlit itself loads."""

from runpy import run_module

from zicore.dashboard.jobs.pool import shared_pool

if __name__ == "__main__":
    shared_pool()
    run_module("streamlit", run_name="__main__")
