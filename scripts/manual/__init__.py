"""Makes the manual's pages into a site. scripts/site runs it."""
