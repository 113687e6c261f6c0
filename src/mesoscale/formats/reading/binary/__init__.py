"""Binary formats, each read with its own library and never through a pickle."""
