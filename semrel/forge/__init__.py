"""Pull requests and releases on GitHub and GitLab. Nothing here knows about git or versions."""
