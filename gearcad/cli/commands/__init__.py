"""One module for each command that is not a kind of part. It holds the command as `command`."""
