"""How a result leaves zicore: as an outline, text, HTML, figures, tables and network files."""
