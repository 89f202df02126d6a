"""How well a fit reproduces the network, and which model to choose."""
