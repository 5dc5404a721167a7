"""Makes the files that users download, and tries them. scripts/dist runs both."""
