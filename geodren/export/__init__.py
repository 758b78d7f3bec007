"""From a plan's Results to files: a package or module for each format, and what they share."""
