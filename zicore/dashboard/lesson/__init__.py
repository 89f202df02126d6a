"""The steps of the Learn page. Their experiments are in `zicore.analyses.lesson`."""
