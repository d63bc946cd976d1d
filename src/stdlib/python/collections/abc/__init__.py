"""The abstract classes of containers. Each family is a part, so a script compiles only those that it names."""
