"""The scripts' command lines, a module each."""
