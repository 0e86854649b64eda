"""The sections of tools/bench, and what they share."""
