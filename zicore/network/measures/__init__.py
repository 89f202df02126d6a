"""The measures of a network's structure, such as clustering and the spectral gap."""
