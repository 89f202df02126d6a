"""The latent model: nodes have positions, and near pairs meet more.

`formulas` and `counts` state the model, `training` fits it, and `model` answers for the fit.
"""
