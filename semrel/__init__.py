"""semrel bumps a project's version in every file, commits and tags.

The public Python interface is `semrel.semver` and the modules of `semrel.compat`, each as far as its
`__all__` goes. Every other module is private to the command line, the hooks and the Action.
"""

__version__ = "0.1.0"
