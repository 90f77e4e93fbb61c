"""From addresses to coordinates."""
