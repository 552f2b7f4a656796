"""The command line's options and help. No other package imports Typer."""
