"""From a table to edges, once its shape and the roles of its columns are known."""
