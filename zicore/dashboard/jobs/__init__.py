"""Work for many visitors, in processes that can be stopped, each piece done once."""
