"""From bytes to a table of text: unpacking, encodings, separators, numbers and dates."""
