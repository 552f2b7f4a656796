"""A Request and a Workspace go in, and a Plan comes out. Nothing here can write."""
