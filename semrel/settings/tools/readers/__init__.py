"""One module for each tool, with one function: `read(settings, files, folder)`."""
