"""Which further lines follow the version, as past releases and other tools' settings show."""
